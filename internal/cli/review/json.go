package review

import (
	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/text/printable"
)

// document is a review in JSON. Members are only ever added to it.
type document struct {
	FormatVersion string   `json:"format_version"`
	Roles         []role   `json:"roles"`
	Drift         []role   `json:"drift"`
	Notes         []string `json:"notes"`
}

// JSON is the report for programs, with the roles in the plan's order.
func (r *Report) JSON() (string, error) {
	notes := make([]string, len(r.notes))
	for i, n := range r.notes {
		notes[i] = n.spell(printable.Line)
	}
	return output.JSON(document{"1.0", r.roles, r.drift, notes})
}
