package review

import (
	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/text/printable"
)

// JSON is the report for programs, with the roles in the plan's order.
func (r *Report) JSON() (string, error) {
	notes := make([]string, len(r.notes))
	for i, n := range r.notes {
		notes[i] = n.spell(printable.Line)
	}
	return output.JSON(struct {
		FormatVersion string   `json:"format_version"`
		Roles         []role   `json:"roles"`
		Notes         []string `json:"notes"`
	}{"1.0", r.roles, notes})
}
