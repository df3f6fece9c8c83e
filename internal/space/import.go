package space

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

func (*spaceResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"space_id": identityschema.StringAttribute{RequiredForImport: true, Description: "The space's id, as in its URL."},
	}}
}

func setIdentity(ctx context.Context, identity *tfsdk.ResourceIdentity, id string) diag.Diagnostics {
	return identity.SetAttribute(ctx, path.Root("space_id"), id)
}

func (r *spaceResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	id := req.ID
	if id == "" && req.Identity != nil {
		resp.Diagnostics.Append(req.Identity.GetAttribute(ctx, path.Root("space_id"), &id)...)
	}
	// No id has a blank at either end, but a line read from a file may.
	id = strings.TrimSpace(id)
	resp.Diagnostics.Append(check(settings{SpaceID: types.StringValue(id)})...)
	if r.conn == nil {
		resp.Diagnostics.Append(connection.NotKnownError(fmt.Sprintf("import space %q", id)))
	}
	if !resp.Diagnostics.HasError() {
		state := model{settings: newSettings(kibana.Space{ID: id}), DeletionProtection: types.BoolValue(true)}
		resp.Diagnostics.Append(resp.State.Set(ctx, state)...)
		resp.Diagnostics.Append(setIdentity(ctx, resp.Identity, id)...)
	}
}
