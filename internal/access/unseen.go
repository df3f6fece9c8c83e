package access

import (
	"fmt"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/access/action"
)

// unseenEntry stands for access that cannot be seen. It has one action, on a name that tells it from other such access.
func (c *comparison) unseenEntry(resource Resource, name string, doubt Doubt) *entry {
	var anything action.Set
	anything.Add(0)
	return &entry{
		resource: resource, patterns: []parsedPattern{c.parsed(Pattern{Name: name}, c.Literal(name))},
		privileges: []privilege{{actions: anything}}, actions: anything, restrictions: noRestrictions, doubt: doubt,
	}
}

func (c *comparison) unmanagedPrivileges(roles []Role) (entries []*entry) {
	for _, role := range roles {
		for _, name := range unmanagedOf(role) {
			entries = append(entries, c.unseenEntry(Unmanaged, name, DoubtUnmanaged))
		}
	}
	return entries
}

// unknownValues gives an entry for each entry of a role that has an unknown value, and for each other unknown attribute.
func (c *comparison) unknownValues(roles []Role) (entries []*entry) {
	type place struct {
		resource Resource
		position int
	}
	for _, role := range roles {
		described, count := map[place]*UnknownEntry{}, map[string]int{}
		for _, path := range slices.Sorted(maps.Keys(unknownBeyondRestrictions(role))) {
			resource, position, isInEntry := entryOfPath(path)
			if !isInEntry {
				entries = append(entries, c.unseenEntry(Unknown, path, DoubtPending))
				continue
			}
			at := place{resource, position}
			if described[at] == nil {
				described[at] = c.unknownEntryAt(role, resource, position)
				identity := described[at].identity(&masker{secrets: c.secrets})
				count[identity]++
				described[at].Number = count[identity]

				e := c.unseenEntry(Unknown, fmt.Sprint(identity, count[identity]), DoubtPending)
				e.unknown = described[at]
				entries = append(entries, e)
			}
			if mayTakeOver(role, path) {
				described[at].mayTakeOver = true
			}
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
