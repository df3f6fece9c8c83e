package access

import (
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// entry is an entry as the server holds it, after merging.
type entry struct {
	resource Resource
	patterns []parsedPattern
	// excluded are names that the patterns match, but on which the entry does not hold.
	excluded         pattern.Set
	privileges       []privilege
	allowsRestricted bool
	restrictions     *Restrictions
	// doubt is set for an entry that the server may not have.
	doubt Doubt
	// actions are those of all its privileges.
	actions action.Set
	// written are the entries that it was merged from.
	written []written
	// unknown is set for an entry of the resource Unknown that stands for an entry of the role.
	unknown *UnknownEntry
}

type parsedPattern struct {
	Pattern
	matches pattern.Set
	affixes
}

func (c *comparison) parsed(p Pattern, matches pattern.Set) parsedPattern {
	prefix, suffix := c.Affixes(matches)
	return parsedPattern{p, matches, affixes{prefix, suffix}}
}

type privilege struct {
	// feature is "" for all but a privilege of a Kibana feature.
	feature, name string
	actions       action.Set
	// mayInclude are the actions of Kibana's sub-features that it may have too.
	mayInclude action.Set
	// doubt is set if the server or the table does not list it.
	doubt Doubt
}

// written is an entry as the user wrote it. Where it is partly unknown, it is the least that it can grant.
type written struct {
	kibana.RemoteIndexGrant
	position                    int
	unknownQuery, unknownFields bool
	// knownFields is what is known of a field_security that is partly unknown, or nil.
	knownFields *kibana.FieldSecurity
	// staysApart is set if it is not known which entries it merges with.
	staysApart bool
	// mayBeIgnored is set for a role's only index entry if it has the privilege none. Elasticsearch ignores it if none
	// comes first, and Terraform does not keep the order.
	mayBeIgnored bool
	key          string
}

// writtenIn leaves out the entries that have no effect.
func writtenIn(resource Resource, roles ...Role) (entries []written) {
	for _, role := range roles {
		grants, unknown := resource.grantsIn(role), pathsOf(role.Unknown)
		for i, grant := range grants {
			w := writtenAt(resource, role, unknown, grants, i)
			hasPrivileges := len(grant.Privileges) > 0 || (resource.HasDocuments() && unknown.has(attributes[resource], i, "privileges"))
			isIgnored := w.mayBeIgnored && len(grant.Privileges) == 1
			if len(grant.Names) > 0 && hasPrivileges && !isIgnored {
				w.key = keyOf(w)
				entries = append(entries, w)
			}
		}
	}
	return entries
}

// writtenAt reads one of a role's grants of a resource. It takes the role's unknown paths, which are costly to parse.
func writtenAt(resource Resource, role Role, unknown paths, grants []kibana.RemoteIndexGrant, position int) written {
	isUnknown := func(attribute string) bool {
		return resource.HasDocuments() && unknown.has(attributes[resource], position, attribute)
	}
	w := written{
		RemoteIndexGrant: grants[position], position: position,
		unknownQuery: isUnknown("query"), unknownFields: isUnknown("field_security"),
		staysApart: isUnknown("names") || isUnknown("allow_restricted_indices"),
	}
	w.mayBeIgnored = resource == Index && len(grants) == 1 && slices.ContainsFunc(w.Privileges, isNone)
	if w.unknownFields {
		w.knownFields = knownFields(role, entryPath(attributes[resource], position)+".field_security", w.FieldSecurity)
	}
	return w
}

func isNone(privilege string) bool {
	return strings.EqualFold(privilege, "none")
}

func distinct(words []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(words)))
}
