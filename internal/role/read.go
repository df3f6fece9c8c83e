package role

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/text/printable"
	"terraform-provider-kibana/internal/tf/finding"
)

const summaryDisabled = "Role is disabled by the license"

func (r *roleResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	prior := model.Of(req.State.Raw)
	resp.Diagnostics.Append(setIdentity(ctx, resp.Identity, prior.Name())...)
	result := handedOverOr(ctx, func() Result { return Refresh(ctx, r.conn, prior) })
	resp.State.Raw = result.State.Raw
	resp.Diagnostics.Append(result.Diagnostics...)
}

// Refresh reads a role that is in the state. The connection may be nil.
func Refresh(ctx context.Context, conn *connection.Connection, prior model.Role) Result {
	name, result := prior.Name(), Result{State: prior, Same: true}
	if conn == nil {
		result.Diagnostics.Append(connection.NotRefreshedWarning(finding.Role(name)))
		return result
	}

	wait := preflight.FetchAhead(ctx, conn, prior)
	defer wait()
	switch stored, found, err := conn.Roles.Refresh(ctx, name); {
	case err != nil:
		result.Diagnostics.Append(connection.Failure(fmt.Sprintf("read role %q", name), err))
	case !found:
		result.State, result.Same = model.Of(model.Shape.Null()), false
	case stored.Reserved:
		result.Diagnostics.AddError(preflight.SummaryReserved, preflight.ReservedAdvice(name))
	default:
		if server, ok := readModel(stored, prior.IsNameOnly(), &result.Diagnostics); ok && !model.IsCurrent(prior, server) {
			result.State, result.Same = model.Refreshed(prior, server), false
		}
	}
	return result
}

// readModel converts a role from the server, and warns of what its attributes do not show. firstSight is set where
// there is no prior state to stand in for unreadable entries.
func readModel(stored kibana.StoredRole, firstSight bool, diags *diag.Diagnostics) (model.Role, bool) {
	role, err := model.FromStored(stored)
	if err != nil {
		diags.AddError(summaryUnusable, "Kibana's reply does not fit the schema: "+printable.Line(err.Error()))
		return role, false
	}
	if stored.Disabled {
		diags.Append(finding.Role(stored.Name).Warning(summaryDisabled, "Role %q uses query or field_security, which the license does not "+
			"cover, so Elasticsearch has disabled it. Renew the license (Platinum or Enterprise).", stored.Name))
	}
	if stored.Unreadable && firstSight {
		diags.Append(finding.Role(stored.Name).Warning(summaryUnreadable, "The Kibana privileges of role %q cannot be seen, so kibana is "+
			"empty here although they still grant access. Once the role is managed, the next apply replaces them with "+
			"those in the code. Read them first through Elasticsearch's role API.", stored.Name))
	}
	return role, true
}
