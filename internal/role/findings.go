package role

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/shape"
)

// findings collects the diagnostics of the checks.
type findings struct {
	list diag.Diagnostics
}

func (f *findings) fail(at shape.Value, summary, format string, args ...any) {
	f.add(diag.SeverityError, at, summary, format, args...)
}

func (f *findings) warn(at shape.Value, summary, format string, args ...any) {
	f.add(diag.SeverityWarning, at, summary, format, args...)
}

// add starts the detail with the path, since Terraform cannot point into an expression such as a `for` or a local.
func (f *findings) add(severity diag.Severity, at shape.Value, summary, format string, args ...any) {
	detail := fmt.Sprintf(format, args...)
	if at.Parent != nil {
		detail = at.Path().String() + ": " + detail
	}
	var found diag.Diagnostic = diag.NewWarningDiagnostic(summary, detail)
	if severity == diag.SeverityError {
		found = diag.NewErrorDiagnostic(summary, detail)
	}
	if at.Parent != nil {
		found = diag.WithPath(at.Path(), found)
	}
	// Append would compare it with all the others.
	f.list = append(f.list, found)
}
