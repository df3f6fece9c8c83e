package audit

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/difference"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/group"
)

// upkeep gives the notes of what-can on all the custom roles, each of which has a subject. An auditor needs every name, so no
// list is cut.
func (a *Auditor) upkeep(custom [][]inventory.Role, subjects []report.Subject) (notes []string) {
	add := func(lead string, items []string, separator string) {
		if len(items) > 0 {
			notes = append(notes, lead+": "+strings.Join(items, separator)+".")
		}
	}
	var unheld, same, dangling []string
	holdersOf := holder.ByRole(a.holders, 0)
	for _, one := range custom {
		if len(holdersOf(one[0].Name)) == 0 {
			unheld = append(unheld, a.quotedName(one[0]))
		}
	}
	linesOf := map[string]string{}
	for i, one := range custom {
		role, texts := one[0], []string{}
		for _, line := range subjects[i].Gains {
			texts = append(texts, line.Text)
		}
		// Two values that are sensitive or not known read alike, and may differ.
		if len(role.Access.Sensitive)+len(role.Access.Unknown)+len(role.Access.Unmanaged) > 0 {
			texts = []string{role.Name}
		}
		linesOf[role.Name] = strings.Join(texts, "\n")
	}
	for _, alike := range group.By(slices.Concat(custom...), func(role inventory.Role) string { return linesOf[role.Name] }) {
		var names []string
		for _, role := range alike {
			names = append(names, a.quotedName(role))
		}
		if len(names) > 1 {
			same = append(same, strings.Join(names, " and "))
		}
	}
	for _, h := range a.holders {
		if missing := a.missingRoles(h); len(missing) > 0 {
			dangling = append(dangling, report.NamedOf(h).Label()+" ("+strings.Join(quoted(missing), ", ")+")")
		}
	}
	add("No user or role mapping that was read holds these roles", unheld, ", ")
	add("These roles permit the same", same, "; ")
	add("These hold a role that is not in "+a.whereRolesAre()+", and get it once someone creates it", dangling, "; ")
	add("These API keys keep access that their owner has since lost", a.staleKeys(), ", ")
	return notes
}

func (a *Auditor) whereRolesAre() string {
	if a.HasKibana {
		return "Kibana"
	}
	return "the files"
}

func (a *Auditor) missingRoles(h holder.Holder) (names []string) {
	for _, ref := range h.Holdings[0].Refs {
		if ref.Kind == holder.ByName && a.lookup.Lacks(ref.Name) {
			names = append(names, a.lookup.NameOf(ref))
		}
	}
	return names
}

// staleKeys can judge only those of native and reserved users. An owner that is disabled or gone has lost everything.
func (a *Auditor) staleKeys() (labels []string) {
	users, isRead := map[string]holder.Holding{}, map[string]bool{}
	for _, r := range a.records {
		isRead[r.Name] = isRead[r.Name] || r.Kind == holder.User
	}
	var keys []holder.Holder
	for _, h := range a.holders {
		switch r := h.Holdings[0].Record; {
		case h.Kind == holder.User:
			users[r.Name] = h.Holdings[0]
		case h.Kind == holder.APIKey && r.Key.Copy != nil && r.Key.IsOwnerNative && (isRead[r.Key.Owner] || a.Lists[holder.User]):
			keys = append(keys, h)
		}
	}
	byOwner := group.By(keys, func(h holder.Holder) string { return h.Holdings[0].Record.Key.Owner })
	return slices.Concat(parallel.Map(byOwner, func(owned []holder.Holder) (stale []string) {
		name := owned[0].Holdings[0].Record.Key.Owner
		owner := a.lookup.AccessOf(users[name])
		exceeds := func(s *access.Set) bool {
			return slices.ContainsFunc(s.Minus(owner.Set()).Describe(nil, nil).List, func(d difference.Difference) bool { return d.Doubt == grant.Certain })
		}
		copyExceeds := map[[sha256.Size]byte]bool{}
		for _, h := range owned {
			copied := h.Holdings[0].Record.Key.Copy
			id := h.Holdings[0].Record.Key.CopyKey()
			if _, isKnown := copyExceeds[id]; !isKnown {
				copyExceeds[id] = owner.IsListed() && exceeds(access.Of(slices.Collect(maps.Values(copied))...))
			}
			if copyExceeds[id] && exceeds(a.lookup.AccessOf(h.Holdings[0]).Set()) {
				stale = append(stale, fmt.Sprintf("%q of user %q", h.Name, name))
			}
		}
		return stale
	})...)
}
