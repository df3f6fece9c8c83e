package inventory

import (
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/report"
)

// Outrank stacks files on what a server has. A file may be old, so it notes where that hides the server's access, or adds to a snapshot.
func Outrank(server, files Inventory) Inventory {
	all := Stack(server, files)
	lookup := all.Lookup()
	var outranked, added []string
	for _, role := range server.Roles() {
		label := report.Named{Kind: report.Role, Name: lookup.NameOf(holder.Ref{Name: role.Name})}.Label()
		inFiles, isInFiles := files.roles[role.Name]
		isSame := func(other Role) bool { return isSameRole(role.Access, other.Access) }
		switch {
		case !isInFiles && files.HasKibana:
			added = append(added, label)
		case isInFiles && !slices.ContainsFunc(inFiles, isSame) && exceeds(access.Of(role.Access), access.Of(lookup.ByName[role.Name]...)):
			outranked = append(outranked, label)
		}
	}
	if server.HasHolders && files.HasHolders {
		outranked = append(outranked, outrankedHolders(server, all, lookup)...)
	}
	if len(outranked) > 0 {
		all.Note("The files of -with count in place of the server, which may give more to %s.", outranked)
	}
	if len(added) > 0 {
		all.Note("The snapshot lacks %s, which Kibana has now and which count too. To ask about the snapshot alone, unset KIBANA_ENDPOINT.", added)
	}
	return all
}

func outrankedHolders(server, all Inventory, lookup *holder.Roles) (labels []string) {
	for _, h := range holder.Across(server.Records(), all.Records()) {
		onServer, counted := h.Holdings[0], h.Holdings[1]
		isOtherKey := h.Kind == holder.APIKey && onServer.Record != counted.Record && onServer.AccessKey() != counted.AccessKey()
		if len(onServer.Beyond(counted)) > 0 || (isOtherKey && exceeds(lookup.AccessOf(onServer).Set(), lookup.AccessOf(counted).Set())) {
			labels = append(labels, report.NamedOf(h).Label())
		}
	}
	return labels
}

func exceeds(x, y *access.Set) bool { return len(x.Minus(y).Describe(nil, nil).List) > 0 }
