// Package finding writes the diagnostics of the checks on roles and spaces in one way.
package finding

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
)

// The summaries that roles and spaces share.
const (
	SummaryNullElement    = "Null element"
	SummaryOverLimit      = "Value may be over the server's limit"
	SummaryServerless     = "Not available on Serverless"
	SummaryUnknownFeature = "Unknown Kibana feature"
)

// At makes a diagnostic about an attribute, or with an empty path about the whole resource. The detail starts with the
// path, since Terraform cannot point into an expression such as a `for` or a local.
func At(at path.Path, severity diag.Severity, summary, format string, args ...any) diag.Diagnostic {
	newDiagnostic := func(detail string) diag.Diagnostic {
		if severity == diag.SeverityError {
			return diag.NewErrorDiagnostic(summary, detail)
		}
		return diag.NewWarningDiagnostic(summary, detail)
	}
	detail := fmt.Sprintf(format, args...)
	if len(at.Steps()) == 0 {
		return newDiagnostic(detail)
	}
	return diag.WithPath(at, newDiagnostic(at.String()+": "+detail))
}
