// Package audit answers questions about the roles of a Kibana: who reaches an index or a space (whocan.go), and what the
// holder of some roles can do (whatcan.go, with the notes of helpdesk.go). Both give an Answer.
package audit

import (
	"cmp"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/text/printable"
)

// Answer lists roles by name, each with its access.
type Answer struct {
	// Notes is nil for a question that has none.
	Notes []string

	roles []role
	// total ends the text.
	total string
}

// role may stand for several that one user holds.
type role struct {
	Name     string         `json:"name"`
	Reserved bool           `json:"reserved"`
	Access   []wording.Line `json:"access"`

	heading string
}

func roleOf(held []kibana.StoredRole, grants []wording.Line) role {
	var names, headings []string
	for _, one := range held {
		heading := strconv.Quote(one.Name)
		if one.Reserved {
			heading += " (built-in)"
		}
		if one.Disabled {
			heading += " (disabled until the license covers it)"
		}
		names, headings = append(names, one.Name), append(headings, heading)
	}
	r := role{Name: strings.Join(names, ", "), Access: append([]wording.Line{}, grants...)}
	if len(held) == 1 {
		r.Reserved, r.heading = held[0].Reserved, "Role "+headings[0]
	} else {
		r.heading = "Roles " + strings.Join(headings, ", ") + ", held together"
	}
	return r
}

func sortedByName(stored []kibana.StoredRole) []kibana.StoredRole {
	return slices.SortedFunc(slices.Values(stored), func(a, b kibana.StoredRole) int { return cmp.Compare(a.Name, b.Name) })
}

// Text is the answer for a terminal or a log, with the roles by severity.
func (a Answer) Text(paint output.Painter) string {
	var blocks []string
	worstFirst := func(x, y role) int { return cmp.Compare(wording.Worst(y.Access), wording.Worst(x.Access)) }
	for _, one := range slices.SortedStableFunc(slices.Values(a.roles), worstFirst) {
		lines := []string{paint(output.Bold, one.heading)}
		if worst := wording.Worst(one.Access); worst > wording.Normal {
			lines[0] += " (" + worst.String() + ")"
		}
		for _, grant := range one.Access {
			lines = append(lines, paint(output.StyleOf(grant, output.Normal), grant.Text))
		}
		if len(one.Access) == 0 {
			lines = append(lines, "no access")
		}
		blocks = append(blocks, strings.Join(lines, "\n  "))
	}
	if a.total != "" {
		blocks = append(blocks, paint(output.Bold, a.total))
	}
	if len(a.Notes) > 0 {
		blocks = append(blocks, paint(output.Bold, "Notes")+"\n  "+strings.Join(a.Notes, "\n  "))
	}
	return strings.Join(blocks, "\n\n") + "\n"
}

// JSON is the answer for programs.
func (a Answer) JSON() (string, error) {
	return output.JSON(struct {
		FormatVersion string   `json:"format_version"`
		Roles         []role   `json:"roles"`
		Notes         []string `json:"notes,omitzero"`
	}{"1.0", append([]role{}, a.roles...), a.Notes})
}

// CSV is the answer for a spreadsheet. It has no place for the notes.
func (a Answer) CSV() (string, error) {
	rows := [][]string{{"role", "kind", "name", "privileges", "documents", "fields", "severity"}}
	for _, one := range a.roles {
		if len(one.Access) == 0 {
			rows = append(rows, []string{asText(one.Name), "", "", "", "", "", ""})
		}
		for _, grant := range one.Access {
			rows = append(rows, rowsOf(one.Name, grant)...)
		}
	}
	var out strings.Builder
	err := csv.NewWriter(&out).WriteAll(rows)
	return out.String(), err
}

func rowsOf(roleName string, grant wording.Line) (rows [][]string) {
	privileges, names := strings.Join(grant.Privileges, ", "), grant.Names
	if !grant.Certain {
		privileges = "possibly " + privileges
	}
	if grant.HasRestricted {
		privileges += " (restricted indices included)"
	}
	if len(names) == 0 {
		names = []string{""}
	}
	for _, name := range names {
		row := []string{roleName, string(grant.Kind), name, privileges, grant.Documents, grant.Fields, grant.Severity.String()}
		for i, cell := range row {
			row[i] = asText(cell)
		}
		rows = append(rows, row)
	}
	return rows
}

// asText keeps a spreadsheet from running a cell as a formula. In some locales, a semicolon starts a new cell too.
func asText(cell string) string {
	parts := strings.Split(printable.Line(cell), ";")
	for i, part := range parts {
		if start := strings.TrimLeft(part, ` "`); start != "" && strings.ContainsAny(start[:1], "=+-@") {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
