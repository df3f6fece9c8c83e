package inventory

import (
	"bytes"
	"maps"
	"slices"
	"strconv"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/report"
)

// Outrank stacks files on what a server has. A file may be old, so it notes where that hides the server's access, or adds to a snapshot.
func Outrank(server, files Inventory) Inventory {
	all := Stack(server, files)
	hidden := all.HiddenNames()
	var outranked, added []string
	for _, role := range server.Roles() {
		name := role.Name
		if hidden[name] {
			name = report.Sensitive
		}
		label := report.Named{Kind: report.Role, Name: name}.Label()
		inFiles, isInFiles := files.roles[role.Name]
		if !isInFiles && files.HasKibana {
			added = append(added, label)
		} else if slices.ContainsFunc(inFiles, func(other Role) bool { return exceeds(role.Access, other.Access) }) {
			outranked = append(outranked, label)
		}
	}
	for _, r := range server.Records() {
		inFiles := files.records[keyOf(r)]
		differs := func(other *holder.Record) bool { return other.Sensitive == 0 && !givesTheSame(r, other) }
		if r.Kind == holder.Mapping && slices.ContainsFunc(inFiles, differs) {
			outranked = append(outranked, "role mapping "+strconv.Quote(r.Name))
		} else if r.Kind == holder.User && slices.ContainsFunc(inFiles, differs) {
			outranked = append(outranked, report.Named{Kind: report.User, Name: r.Name}.Label())
		}
	}
	if len(outranked) > 0 {
		all.Note("The files of -with count in place of the server, which has other access for %s.", outranked)
	}
	if len(added) > 0 {
		all.Note("The snapshot lacks %s, which Kibana has now and which count too. To ask about the snapshot alone, unset KIBANA_ENDPOINT.", added)
	}
	return all
}

func exceeds(x, y access.Role) bool {
	return !isSameRole(x, y) && len(access.Of(x).Minus(access.Of(y)).Describe(nil, nil).List) > 0
}

func givesTheSame(x, y *holder.Record) bool {
	refsOf := func(r *holder.Record) map[string]bool {
		names := map[string]bool{}
		for _, ref := range r.Refs() {
			names[ref.Name] = true
		}
		return names
	}
	return x.IsDisabled == y.IsDisabled && maps.Equal(refsOf(x), refsOf(y)) && bytes.Equal(withSortedKeys(x.Rule), withSortedKeys(y.Rule))
}
