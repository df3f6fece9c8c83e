package connection

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/kibana"
)

const (
	summaryNotChecked = "Kibana features were not checked"
	summaryByName     = "Kibana privileges were compared by name"
)

// Strictness is the value of privilege_check or key_check.
type Strictness string

// The values of a Strictness.
const (
	CheckError Strictness = "error"
	CheckWarn  Strictness = "warn"
	CheckOff   Strictness = "off"
)

// Judge gives the severity of a feature or privilege that the server lacks, and a sentence to end its detail. One
// that is in the state only warns: the server may have lost it since, which must not block other changes.
func (s Strictness) Judge(inState bool) (severity diag.Severity, remark string) {
	switch {
	case inState:
		return diag.SeverityWarning, " The state already has it, so this does not stop the plan."
	case s == CheckError:
		return diag.SeverityError, ` To let this through, set the provider's privilege_check to "warn" or "off".`
	}
	return diag.SeverityWarning, ""
}

// PrivilegesToCheck is Privileges for a plan's checks. If the list cannot be read, the first caller gets a warning.
func (c *Connection) PrivilegesToCheck(ctx context.Context, diags *diag.Diagnostics) (kibana.Privileges, bool) {
	privileges, err := c.Privileges(ctx)
	if err != nil && !c.warnedOfPrivileges.Swap(true) {
		diags.AddWarning(summaryNotChecked, fmt.Sprintf("The list of Kibana's privileges could not be read, so a misspelled "+
			"feature or privilege in any role or space would go unnoticed. %s\n\nLet the provider's user read that route, or set "+
			`the provider's privilege_check to "off".`, err))
	}
	return privileges, err == nil
}

// ActionsToCompare is Actions for a comparison of access. If they cannot be read it is nil, and the first caller gets a warning.
func (c *Connection) ActionsToCompare(ctx context.Context, diags *diag.Diagnostics) *kibana.Actions {
	actions, err := c.Actions(ctx)
	if err != nil && !c.warnedOfActions.Swap(true) {
		diags.AddWarning(summaryByName, fmt.Sprintf("What each Kibana privilege allows could not be read, so the summary of access, "+
			"max_access and the check for revoked access go by the privileges' names. That can miss a gain, such as a feature "+
			"that base leaves out, or report one that is none. %s", err))
	}
	return actions
}
