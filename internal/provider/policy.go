package provider

import (
	"context"
	"os"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/text/printable"
)

const summaryLooseLimit = "max_access allows more than it seems to"

// readPolicy reads its arguments one by one, since others may be unknown.
func readPolicy(ctx context.Context, config tfsdk.Config) (policy preflight.Policy, diags diag.Diagnostics) {
	var (
		summary types.Bool
		limit   types.String
	)
	diags.Append(config.GetAttribute(ctx, path.Root("access_summary"), &summary)...)
	diags.Append(config.GetAttribute(ctx, path.Root("max_access"), &limit)...)
	settings := connection.Settings{MaxAccess: limit.ValueStringPointer()}
	if !summary.IsUnknown() {
		settings.AccessSummary = summary.ValueBoolPointer()
	}

	policy.Held = &preflight.Held{}
	var err error
	if policy.Summary, err = settings.Summarizes(os.Getenv); err != nil {
		diags.Append(settingsFailure(err))
	}
	if text, origin, given := settings.MaxAccessText(os.Getenv); limit.IsUnknown() {
		policy.Limit = preflight.UnknownLimit()
	} else if given {
		if policy.Limit, err = preflight.ReadLimit(text); err != nil {
			diags.AddAttributeError(path.Root("max_access"), summarySettings, origin+" cannot be used: "+printable.Lines(err.Error()))
		} else if flaws := policy.Limit.Flaws; len(flaws) > 0 {
			diags.AddAttributeWarning(path.Root("max_access"), summaryLooseLimit, origin+" is read as a role, and a restriction in it "+
				"does not hold. So no role is held to that restriction.\n\n"+strings.Join(flaws, "\n\n"))
		}
	}
	return policy, diags
}
