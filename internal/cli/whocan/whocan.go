// Package whocan reports which roles of a Kibana reach an index or a space.
package whocan

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
)

// Question asks for the roles that reach one thing.
type Question struct {
	subject string
	reach   func(access.Role) access.Differences
}

// Index asks about any name of a pattern.
func Index(pattern string) (Question, error) {
	switch err := access.CheckIndexPattern(pattern); {
	case errors.Is(err, access.ErrNoIndexName):
		return Question{}, fmt.Errorf("%q matches no name that an index can have: give one name, wildcard pattern or /regular expression/", pattern)
	case err != nil:
		return Question{}, fmt.Errorf("%q is not a usable pattern: %w", pattern, err)
	}
	return Question{
		subject: "indices " + strconv.Quote(pattern),
		reach:   func(role access.Role) access.Differences { return access.OnIndex(role, pattern) },
	}, nil
}

var spaceID = regexp.MustCompile(`^[a-z0-9_-]+$`)

// Space asks about a space. Its name in place of its id would list only the roles for every space, so that is refused.
func Space(id string) (Question, error) {
	if !spaceID.MatchString(id) {
		return Question{}, fmt.Errorf("%q is not the id of a space, which has only lower-case letters, digits, _ and -", id)
	}
	return Question{
		subject: "space " + strconv.Quote(id),
		reach:   func(role access.Role) access.Differences { return access.InSpace(role, id) },
	}, nil
}

// Answer lists roles by name.
type Answer struct {
	subject string
	roles   []role
	total   int
}

type role struct {
	Name     string         `json:"name"`
	Reserved bool           `json:"reserved"`
	Access   []wording.Line `json:"access"`

	disabled bool
}

// Ask puts the question to each role.
func (q Question) Ask(stored []kibana.StoredRole) Answer {
	answer := Answer{subject: q.subject, roles: []role{}, total: len(stored)}
	for _, one := range stored {
		if grants := wording.Granted(q.reach(model.AccessOf(one))); len(grants) > 0 {
			answer.roles = append(answer.roles, role{Name: one.Name, Reserved: one.Reserved, Access: grants, disabled: one.Disabled})
		}
	}
	slices.SortFunc(answer.roles, func(a, b role) int { return cmp.Compare(a.Name, b.Name) })
	return answer
}

// Text is the answer for a terminal or a log, with the roles by severity.
func (a Answer) Text(paint output.Painter) string {
	var out strings.Builder
	worstFirst := func(x, y role) int { return cmp.Compare(wording.Worst(y.Access), wording.Worst(x.Access)) }
	for _, one := range slices.SortedStableFunc(slices.Values(a.roles), worstFirst) {
		out.WriteString(paint(output.Bold, "Role "+strconv.Quote(one.Name)))
		if one.Reserved {
			out.WriteString(" (built-in)")
		}
		if worst := wording.Worst(one.Access); worst > wording.Normal {
			out.WriteString(" (" + worst.String() + ")")
		}
		if one.disabled {
			out.WriteString(" (disabled until the license covers it)")
		}
		for _, grant := range one.Access {
			out.WriteString("\n  " + paint(output.StyleOf(grant, output.Normal), grant.Text))
		}
		out.WriteString("\n\n")
	}
	return out.String() + paint(output.Bold, fmt.Sprintf("%d of %d roles can or may reach %s.", len(a.roles), a.total, a.subject)) + "\n"
}

// JSON is the answer for programs.
func (a Answer) JSON() (string, error) {
	return output.JSON(struct {
		FormatVersion string `json:"format_version"`
		Roles         []role `json:"roles"`
	}{"1.0", a.roles})
}
