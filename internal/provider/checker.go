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

const summaryLooseMaxAccess = "max_access allows more than it seems to"

// newChecker reads access_summary and max_access one by one, since the provider's other arguments may be unknown.
func newChecker(ctx context.Context, config tfsdk.Config) (checker *preflight.Checker, diags diag.Diagnostics) {
	var (
		summary   types.Bool
		maxAccess types.String
	)
	diags.Append(config.GetAttribute(ctx, path.Root("access_summary"), &summary)...)
	diags.Append(config.GetAttribute(ctx, path.Root("max_access"), &maxAccess)...)
	settings := connection.Settings{MaxAccess: maxAccess.ValueStringPointer()}
	if !summary.IsUnknown() {
		settings.AccessSummary = summary.ValueBoolPointer()
	}

	summarizes, err := settings.Summarizes(os.Getenv)
	if err != nil {
		diags.Append(settingsFailure(err))
	}
	checker = &preflight.Checker{Summary: summarizes}
	if text, origin, given := settings.MaxAccessText(os.Getenv); maxAccess.IsUnknown() {
		checker.MaxAccess = preflight.UnknownMaxAccess()
	} else if given {
		checker.MaxAccess = readMaxAccess(text, origin, &diags)
	}
	return checker, diags
}

// readMaxAccess takes the text of max_access, and the name of the argument or variable that it came from.
func readMaxAccess(text, origin string, diags *diag.Diagnostics) *preflight.MaxAccess {
	maxAccess, err := preflight.ReadMaxAccess(text)
	switch {
	case err != nil:
		diags.AddAttributeError(path.Root("max_access"), summarySettings, origin+" cannot be used: "+printable.Lines(err.Error()))
	case len(maxAccess.Flaws) > 0:
		diags.AddAttributeWarning(path.Root("max_access"), summaryLooseMaxAccess, origin+" is read as a role, and a restriction in it "+
			"does not hold. So no role is held to that restriction.\n\n"+strings.Join(maxAccess.Flaws, "\n\n"))
	}
	return maxAccess
}
