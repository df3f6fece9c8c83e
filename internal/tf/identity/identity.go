// Package identity gives Terraform's resource identity and import to a resource that one string identifies.
package identity

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// Key is the only attribute of an identity.
type Key struct {
	Name, Description string
}

// Schema is the identity's schema.
func (k Key) Schema() identityschema.Schema {
	return identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		k.Name: identityschema.StringAttribute{RequiredForImport: true, Description: k.Description},
	}}
}

// Set gives an identity its value.
func (k Key) Set(ctx context.Context, identity *tfsdk.ResourceIdentity, value string) diag.Diagnostics {
	return identity.SetAttribute(ctx, path.Root(k.Name), value)
}

// Imported is the value that an import asks for, by id or by identity.
func (k Key) Imported(ctx context.Context, req resource.ImportStateRequest) (value string, diags diag.Diagnostics) {
	value = req.ID
	if value == "" && req.Identity != nil {
		// A null counts as empty, which the resource's own rules then refuse.
		var given types.String
		diags = req.Identity.GetAttribute(ctx, path.Root(k.Name), &given)
		value = given.ValueString()
	}
	// No name or id has whitespace at either end, but a line read from a file may.
	return strings.TrimSpace(value), diags
}
