package export

import (
	"fmt"
	"regexp"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/text/printable"
)

// ReplaceDeprecated gives the roles that Roles would write the Kibana privileges of their versions with successors. It has a
// note for each that it changes, or cannot.
func ReplaceDeprecated(roles []kibana.StoredRole, withSuccessors map[string]kibana.StoredRole, names *regexp.Regexp) (notes []string) {
	for i, role := range roles {
		replaced, isKnown := withSuccessors[role.Name]
		note := kibana.DescribeReplacement(role.Role, replaced.Role)
		switch {
		case role.Reserved || role.Unreadable || !names.MatchString(role.Name):
			continue
		case !isKnown || replaced.Unreadable:
			note = "its feature ids are kept, since the server cannot name their successors. It may have a privilege that does not exist."
		case note == "":
			continue
		default:
			roles[i].Role.Kibana = replaced.Role.Kibana
			note += " They can grant more, which the next plan shows."
		}
		notes = append(notes, printable.Line(fmt.Sprintf("Role %q: %s", role.Name, note)))
	}
	return notes
}
