package report

import (
	"slices"

	"terraform-provider-kibana/internal/text/jsontext"
)

const formatVersion = "1.0"

// SavedReview is a review in JSON.
type SavedReview struct {
	FormatVersion string `json:"format_version"`
	Environment   string `json:"environment,omitempty"`
	// Connected says whether Kibana privileges were compared by the server's list. A review by release 0.3.0 lacks it.
	Connected *bool         `json:"connected"`
	Roles     []SavedChange `json:"roles"`
	// Holders is missing from a review by release 0.4.0 or earlier.
	Holders []SavedChange `json:"holders"`
	Drift   []SavedChange `json:"drift"`
	Notes   []string      `json:"notes"`
}

// SavedChange is a subject of a SavedReview. A role has no Kind, and a holder of the plan's own no Address or Action.
type SavedChange struct {
	Kind      Kind     `json:"kind,omitempty"`
	Address   *string  `json:"address,omitempty"`
	Name      string   `json:"name"`
	Owner     string   `json:"owner,omitempty"`
	Addresses []string `json:"addresses,omitzero"`
	Action    Action   `json:"action,omitempty"`
	Renamed   bool     `json:"renamed,omitempty"`
	HeldBy    []string `json:"held_by,omitzero"`
	Gains     []Line   `json:"gains"`
	Losses    []Line   `json:"losses"`
}

type savedAudit struct {
	FormatVersion string        `json:"format_version"`
	Roles         []savedAccess `json:"roles"`
	Holders       []savedHolder `json:"holders,omitzero"`
	Notes         []string      `json:"notes"`
}

type savedHolder struct {
	Kind   Kind     `json:"kind"`
	Name   string   `json:"name"`
	ID     string   `json:"id,omitempty"`
	Owner  string   `json:"owner,omitempty"`
	Roles  []string `json:"roles"`
	Access []Line   `json:"access"`
}

type savedAccess struct {
	Name     string `json:"name"`
	Reserved bool   `json:"reserved"`
	Access   []Line `json:"access"`
}

// JSON is the report for programs, with the subjects in their own order.
func (r *Report) JSON() (string, error) {
	if !r.IsAudit {
		review := SavedReview{formatVersion, r.Environment, &r.IsConnected, []SavedChange{}, []SavedChange{}, []SavedChange{}, r.NoteTexts()}
		for _, one := range r.Subjects {
			list := &review.Holders
			if one.IsByHand {
				list = &review.Drift
			} else if one.Kind == Role {
				list = &review.Roles
			}
			*list = append(*list, savedChange(one))
		}
		return indented(review)
	}
	audit := savedAudit{formatVersion, []savedAccess{}, nil, r.NoteTexts()}
	if r.HasHolders {
		audit.Holders = []savedHolder{}
	}
	for _, one := range r.Subjects {
		if one.Kind == Role {
			audit.Roles = append(audit.Roles, savedAccess{one.Name, one.IsReserved, one.Gains})
		} else {
			audit.Holders = append(audit.Holders, savedHolder{one.Kind, one.Name, one.Key, one.Owner, one.Given.all(), one.Gains})
		}
	}
	return indented(audit)
}

func savedChange(one Subject) SavedChange {
	saved := SavedChange{Name: one.Name, Owner: one.Owner, Renamed: one.IsRenamed, Gains: one.Gains, Losses: one.Losses}
	if one.Kind != Role {
		saved.Kind, saved.Addresses = one.Kind, append([]string{}, one.Addresses...)
	}
	if one.Kind == Role || one.IsByHand {
		saved.Address, saved.Action = new(append(slices.Clone(one.Addresses), "")[0]), one.Action
	}
	if one.HeldBy != nil {
		saved.HeldBy = make([]string, len(one.HeldBy))
		for i, h := range one.HeldBy {
			saved.HeldBy[i] = h.Name
		}
	}
	return saved
}

// Changes are all of its subjects.
func (s SavedReview) Changes() []SavedChange { return slices.Concat(s.Roles, s.Holders, s.Drift) }

// indented leaves the < and & of a pattern readable.
func indented[T SavedReview | savedAudit](report T) (string, error) {
	text, err := jsontext.Encode(report, "  ")
	return string(text), err
}
