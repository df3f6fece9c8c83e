package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
)

// permissionSet is all that a Set permits with one resource.
type permissionSet struct {
	permissions []*permission
	// entries are those that it was made from. A union has none.
	entries []*entry
	// incomplete says why it may permit anything else too, and is Certain if it does not.
	incomplete Doubt

	// These find permissions by their names. They are made when first needed.
	byAffixes *nearby[*permission]
	byReach   map[reach][]*permission
}

// reach is the names, documents and fields of a permission, as the key of a map.
type reach struct {
	names, fields pattern.Set
	documents     documents.Set
	restricted    bool
}

func (p *permission) reach() reach {
	return reach{p.names, p.fields, p.documents, p.restricted}
}

func union(a, b *permissionSet) *permissionSet {
	return &permissionSet{permissions: slices.Concat(a.permissions, b.permissions), incomplete: a.incomplete.and(b.incomplete)}
}

// intersect gives what both sets permit. The result has the origins of a, so it is described in a's words.
func (c *comparison) intersect(a, b *permissionSet) *permissionSet {
	both := &permissionSet{entries: a.entries}
	keepWhole := func(p permission, doubt Doubt) {
		p.doubt = p.doubt.and(doubt)
		both.permissions = append(both.permissions, &p)
	}
	for _, p := range a.permissions {
		switch {
		case p.refused:
		case b.plainlyHas(p):
			keepWhole(*p, Certain)
		case c.IsExhausted():
			keepWhole(*p, DoubtTooComplex)
		default:
			for _, o := range c.near(b, p) {
				if !o.refused {
					both.permissions = append(both.permissions, c.intersection(p, o))
				}
			}
			if b.incomplete != Certain {
				keepWhole(*p, b.incomplete)
			}
		}
	}
	return both
}

func (c *comparison) intersection(p, o *permission) *permission {
	c.Spend(permissionCost)
	return &permission{
		names: c.Intersect(p.names, o.names), restricted: p.restricted, actions: p.actions.Intersect(o.actions),
		documents: c.queries.Intersect(p.documents, o.documents), fields: c.Intersect(p.fields, o.fields), doubt: p.doubt.and(o.doubt),
		origin: p.origin,
	}
}

// near gives the permissions of s that share an action with p, and may share a name. Comparing only those keeps a role
// of many entries cheap. Splitting all names into regions would take exponential work.
func (c *comparison) near(s *permissionSet, p *permission) []*permission {
	if c.IsExhausted() {
		return nil
	}
	if s.byAffixes == nil {
		s.byAffixes = newNearby(s.permissions, func(o *permission) affixes { return o.pattern.affixes })
	}
	found, looked := s.byAffixes.find(p.pattern.affixes, func(o *permission) bool {
		return o.restricted == p.restricted && o.actions.Meets(p.actions)
	})
	c.Spend(looked / 4)
	return found
}

// plainlyHas reports a permission of s that has the very names of p, all its actions, and the same restrictions or none.
// That is the usual case, and takes no search.
func (s *permissionSet) plainlyHas(p *permission) bool {
	if s.byReach == nil {
		s.byReach = make(map[reach][]*permission, len(s.permissions))
		for _, o := range s.permissions {
			s.byReach[o.reach()] = append(s.byReach[o.reach()], o)
		}
	}
	covers := func(o *permission) bool { return p.actions.Within(o.actions) && o.plainlyReaches(p) }
	unfiltered := reach{names: p.names, fields: pattern.Any, restricted: p.restricted}
	return slices.ContainsFunc(s.byReach[p.reach()], covers) || slices.ContainsFunc(s.byReach[unfiltered], covers)
}

// plainlyReaches reports that p surely has the documents and the fields of other.
func (p *permission) plainlyReaches(other *permission) bool {
	hasFields := p.fields == pattern.Any || p.fields == other.fields
	hasDocuments := p.documents == documents.All || p.documents == other.documents || other.documents == documents.None
	return !p.refused && p.doubt.holdsWith(other.doubt) && hasDocuments && hasFields
}

func (c *comparison) namesOf(permissions []*permission) pattern.Set {
	sets := make([]pattern.Set, len(permissions))
	for i, p := range permissions {
		sets[i] = p.names
	}
	return c.Union(sets...)
}

// partition gives the permissions that pass a test, and the others.
func partition(permissions []*permission, test func(*permission) bool) (passed, failed []*permission) {
	for _, p := range permissions {
		if test(p) {
			passed = append(passed, p)
		} else {
			failed = append(failed, p)
		}
	}
	return passed, failed
}
