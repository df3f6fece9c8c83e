package access

import (
	"maps"
	"slices"

	"terraform-provider-kibana/internal/access/action"
)

// unseenEntries gives an entry of one action for each value that is unknown, or each privilege that is unmanaged.
func (c *comparison) unseenEntries(resource Resource, roles []Role) (entries []*entry) {
	var anything action.Set
	anything.Add(0)
	for _, role := range roles {
		names, doubt := unmanagedOf(role), DoubtUnmanaged
		if resource == Unknown {
			names, doubt = slices.Sorted(maps.Keys(unknownBeyondRestrictions(role))), DoubtPending
		}
		for _, name := range names {
			entries = append(entries, &entry{
				resource: resource, patterns: []parsedPattern{c.parsed(Pattern{Name: name}, c.Literal(name))},
				privileges: []privilege{{actions: anything}}, actions: anything, restrictions: noRestrictions, doubt: doubt,
			})
		}
	}
	return entries
}

// unmanagedOf also counts a kibana entry with neither base nor feature, which is how Kibana shows one that it cannot name.
func unmanagedOf(role Role) []string {
	unknown := pathsOf(role.Unknown)
	for i, grant := range role.Kibana {
		isEmpty := len(grant.Base) == 0 && len(grant.Feature) == 0
		if isEmpty && !unknown.has("kibana", i, "base") && !unknown.has("kibana", i, "feature") {
			return distinct(append([]string{Unlisted}, role.Unmanaged...))
		}
	}
	return role.Unmanaged
}

// unknownBeyondRestrictions leaves out the unknown queries and field restrictions, which their entries account for.
func unknownBeyondRestrictions(role Role) paths {
	unknown := pathsOf(role.Unknown)
	if len(unknown) == 0 {
		return nil
	}
	for _, resource := range []Resource{Index, RemoteIndex} {
		for _, w := range writtenIn(resource, role) {
			delete(unknown, entryPath(attributes[resource], w.position)+".query")
			delete(unknown, entryPath(attributes[resource], w.position)+".field_security")
		}
	}
	return unknown
}

// incompleteness says why roles may permit anything with a resource, beyond what their entries show.
func incompleteness(resource Resource, roles []Role) Doubt {
	doubt := Certain
	for _, role := range roles {
		if attribute, ok := attributes[resource]; ok && unknownBeyondRestrictions(role).reach(attribute) {
			return DoubtPending
		}
		if resource != Space {
			continue
		}
		if unmanaged := unmanagedOf(role); slices.Contains(unmanaged, Unreadable) || slices.Contains(unmanaged, Unlisted) {
			doubt = DoubtUnreadable
		}
	}
	return doubt
}
