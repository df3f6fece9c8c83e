package review

import (
	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/text/printable"
)

// document is a review in JSON. Members are only ever added to it.
type document struct {
	FormatVersion string `json:"format_version"`
	Environment   string `json:"environment,omitempty"`
	// Connected says whether Kibana privileges were compared by the server's list. A review by release 0.3.0 lacks it.
	Connected *bool    `json:"connected"`
	Roles     []role   `json:"roles"`
	Drift     []role   `json:"drift"`
	Notes     []string `json:"notes"`
}

// JSON is the report for programs, with the roles in the plan's order.
func (r *Report) JSON() (string, error) {
	notes := []string{}
	for _, n := range r.allNotes() {
		notes = append(notes, n.spell(printable.Line))
	}
	return output.JSON(document{"1.0", r.environment, &r.connected, r.roles, r.drift, notes})
}
