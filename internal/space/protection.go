package space

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

const (
	summaryProtected = "Space is protected from deletion"
	summaryForgotten = "Default space is only forgotten"
)

// checkRemoval judges the end of a space by its state, so that lifting the protection takes an apply of its own.
// The verb is "destroy" or "replace".
func checkRemoval(prior model, verb string) diag.Diagnostics {
	var diags diag.Diagnostics
	switch {
	case prior.isDefault():
		diags.AddWarning(summaryForgotten, "Kibana cannot delete the default space. It leaves the state, and stays on "+
			"the server with its present settings and everything saved in it.")
	case prior.DeletionProtection.ValueBool():
		diags.AddError(summaryProtected, fmt.Sprintf("To %[1]s space %[2]s would delete its dashboards and all its other "+
			"saved objects for good, and deletion_protection is true in the state.\n\nIf you mean to, first apply "+
			"deletion_protection = false with space_id = %[2]s (after `terraform untaint`, if it is tainted), and then "+
			"%[1]s it. To keep the space, use a moved block for a new address, or `terraform state rm` to stop managing it.",
			verb, prior.SpaceID))
	}
	return diags
}
