package role

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/tf/finding"
)

const summaryPostponed = "Role is deleted later in the apply"

func (r *roleResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	prior := model.Of(req.State.Raw)
	next, isReplaced := takeSuccessor(ctx, req, resp)
	// In a destroy, the deployment that configures the provider may be gone, and its values unknown.
	if r.conn == nil {
		resp.Diagnostics.Append(connection.NotKnownError(fmt.Sprintf("delete role %q", prior.Name())))
		return
	}
	r.checker.RememberDeleted(prior)
	r.checker.Renames.CountDelete()

	var err error
	if isReplaced {
		err = r.deleteForReplacement(ctx, prior, next, &resp.Diagnostics)
	} else {
		err = r.conn.Roles.Delete(ctx, prior.Name(), nil)
	}
	if err != nil {
		resp.Diagnostics.Append(deleteFailure(prior, err))
	}
}

// deleteForReplacement leaves the role alone if its successor could not be created, or would give back revoked access.
func (r *roleResource) deleteForReplacement(ctx context.Context, prior model.Role, next successor, diags *diag.Diagnostics) error {
	deleteNow := func(ctx context.Context, diags *diag.Diagnostics) error {
		return r.conn.Roles.Delete(ctx, prior.Name(), func(now kibana.StoredRole, found bool) error {
			return preflight.CheckRevoked(ctx, diags, r.conn, prior, next.Role, now, found)
		})
	}
	if isRename := next.Name != "" && next.Name != prior.Name(); !isRename {
		return deleteNow(ctx, diags)
	}

	rename := &preflight.Rename{Old: prior, NewName: next.Name, IsNameFreed: next.IsNameFreed}
	mustPostpone, err := r.checker.Renames.MustPostpone(ctx, r.conn, rename)
	if err != nil {
		return err
	}
	if !mustPostpone {
		return deleteNow(ctx, diags)
	}

	// Revoked access must stop the rename now, before another one counts on its old name.
	now, err := r.conn.Client.GetRole(ctx, prior.Name())
	if err == nil || kibana.IsKind(err, kibana.Missing) {
		err = preflight.CheckRevoked(ctx, diags, r.conn, prior, next.Role, now, err == nil)
	}
	if err != nil {
		return err
	}
	// The check's warnings have just been given, so the later ones are dropped.
	rename.Delete = func(ctx context.Context) error { return deleteNow(ctx, new(diag.Diagnostics)) }
	r.checker.Renames.Postpone(rename)
	diags.Append(finding.Role(prior.Name()).Warning(summaryPostponed, "Its new name, %q, is still taken, so role %q is deleted only "+
		"just before that is created. If the apply never gets that far, the old role stays in force and is in no state: import "+
		"it, or delete it.", next.Name, prior.Name()))
	return nil
}

func deleteFailure(role model.Role, err error) diag.Diagnostic {
	if revoked, ok := errors.AsType[preflight.RevokedError](err); ok {
		return diag.NewErrorDiagnostic(summaryRevoked, revoked.Error())
	}
	if taken, ok := errors.AsType[preflight.NameTakenError](err); ok {
		return diag.NewErrorDiagnostic(preflight.SummaryExists, taken.Error())
	}
	return connection.Failure(fmt.Sprintf("delete role %q", role.Name()), err)
}
