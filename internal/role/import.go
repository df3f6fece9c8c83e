package role

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/tf/identity"
)

var (
	identityKey = identity.Key{Name: "name", Description: "The role's name."}
	setIdentity = identityKey.Set
)

func (*roleResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = identityKey.Schema()
}

func (r *roleResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	name, diags := identityKey.Imported(ctx, req)
	resp.Diagnostics.Append(diags...)
	state := model.NameOnly(name)
	resp.Diagnostics.Append(rules.Check(state).Errors()...)
	if r.conn == nil {
		resp.Diagnostics.Append(connection.NotKnownError(fmt.Sprintf("import role %q", name)))
	}
	if !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(r.checkForeignID(ctx, state.Name())...)
	}
	if !resp.Diagnostics.HasError() {
		r.checker.Memory.RecordImport(state.Name())
		resp.State.Raw = state.Raw
		resp.Diagnostics.Append(setIdentity(ctx, resp.Identity, state.Name())...)
	}
}
