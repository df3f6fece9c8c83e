package finding

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/tf/shape"
)

// List collects the diagnostics of the checks on one object.
type List struct {
	// Subject is what the warnings are about.
	Subject     Subject
	Diagnostics diag.Diagnostics
}

// Fail adds an error.
func (l *List) Fail(at shape.Value, summary, format string, args ...any) {
	l.Add(diag.SeverityError, at, summary, format, args...)
}

// Warn adds a warning.
func (l *List) Warn(at shape.Value, summary, format string, args ...any) {
	l.Add(diag.SeverityWarning, at, summary, format, args...)
}

// Add adds a diagnostic about a value.
func (l *List) Add(severity diag.Severity, at shape.Value, summary, format string, args ...any) {
	if severity == diag.SeverityWarning {
		summary = l.Subject.In(summary)
	}
	diagnostic := At(at.Path(), severity, summary, format, args...)
	// Diagnostics.Append would compare each new diagnostic with all the others, which takes quadratic time.
	l.Diagnostics = append(l.Diagnostics, diagnostic)
}
