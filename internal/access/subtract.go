package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
)

// excess is a part of a permission that another set lacks. The aspect says what it is that the other set lacks.
type excess struct {
	permission
	aspect Aspect
	// others are the other set's permissions that have the actions: for a Privilege on other names, and for Documents and
	// Fields on these names, but under a restriction.
	others []*permission
	// had is set for Documents, to those that the others reach on all of the names.
	had documents.Set
	// own is the set that it is a part of, and other the one that lacks it.
	own, other *permissionSet
	// isNarrowed is set if the permission lacked some of its pattern's names from the start.
	isNarrowed bool
}

// minus gives a − b.
func (c *comparison) minus(a, b *permissionSet) (rest []excess) {
	isUnchanged := unchangedIn(a, b)
	for _, p := range a.permissions {
		if p.refused || isUnchanged(p) {
			continue
		}
		for _, r := range c.subtract(*p, b) {
			r.own, r.other = a, b
			r.isNarrowed = p.names != p.pattern.matches
			rest = append(rest, r)
		}
	}
	return rest
}

// alsoMinus takes a further set from excesses. They keep the aspect that they have against the first one.
func (c *comparison) alsoMinus(first []excess, b *permissionSet) (rest []excess) {
	for _, earlier := range first {
		for _, r := range c.subtract(earlier.permission, b) {
			left := earlier
			left.permission = r.permission
			if r.aspect == Documents {
				left.had = c.queries.Union(left.had, r.had)
			}
			rest = append(rest, left)
		}
	}
	return rest
}

// subtract gives p − b. What no permission of b covers is lacked. What only a doubtful one covers may be lacked.
func (c *comparison) subtract(p permission, b *permissionSet) []excess {
	if b.plainlyHas(&p) {
		return nil
	}
	others := c.near(b, &p)
	if c.IsExhausted() {
		p.doubt = DoubtTooComplex
		return []excess{{permission: p, aspect: Privilege}}
	}
	// The actions that another permission has on all of these names are taken away first. That needs no search, and
	// mostly leaves nothing.
	for _, o := range others {
		if (o.names == p.names || o.names == pattern.Any) && o.plainlyReaches(&p) {
			p.actions = p.actions.Minus(o.actions)
		}
	}
	if p.actions.IsEmpty() {
		return nil
	}
	sure, doubt := withoutDoubtful(others, p.doubt)
	p.names = c.legal(&p, p.names)
	p.doubt = p.doubt.and(b.incomplete)
	rest := c.lacked(p, others)
	if doubt != Certain {
		p.doubt = p.doubt.and(doubt)
		rest = append(rest, c.lacked(p, sure)...)
	}
	return rest
}

// withoutDoubtful keeps the permissions that hold whenever one with the given doubt does, and says why the rest may not.
func withoutDoubtful(permissions []*permission, given Doubt) (sure []*permission, doubt Doubt) {
	sure, doubtful := partition(permissions, func(o *permission) bool { return o.doubt.holdsWith(given) })
	for _, o := range doubtful {
		doubt = doubt.and(o.doubt)
	}
	return sure, doubt
}

// lacked gives the parts of p that none of the others covers, taking them all to be real.
func (c *comparison) lacked(p permission, others []*permission) (rest []excess) {
	for _, actions := range c.splitActions(p.actions, others) {
		p.actions = actions
		holders := holdersOf(actions, others)
		if part, ok := c.outside(p, holders); ok {
			rest = append(rest, excess{permission: part, aspect: Privilege, others: holders})
		}
		if !slices.ContainsFunc(holders, func(o *permission) bool { return !o.reachesEverything() }) {
			continue
		}

		reaching, filtered := partition(holders, func(o *permission) bool { return c.hasDocuments(o.documents, p.documents) })
		reaching = append(reaching, c.reachingTogether(p, filtered)...)
		onFiltered := c.inside(p, filtered)
		if part, ok := c.outside(onFiltered, reaching); ok {
			// On these names p reaches new documents. It may show new fields there too, which are a second excess.
			rest = append(rest, c.lackedFields(part, holders)...)
			rest = append(rest, c.lackedDocuments(part, filtered)...)
		}
		onReached := c.inside(p, reaching)
		rest = append(rest, c.lackedFields(onReached, reaching)...)
	}
	return rest
}

// splitActions cuts actions into parts, so that each of the others has all of a part or none of it.
func (c *comparison) splitActions(actions action.Set, others []*permission) []action.Set {
	parts := []action.Set{actions}
	for _, o := range others {
		c.Spend(len(parts) / 2)
		for i, part := range parts {
			if part.Meets(o.actions) && !part.Within(o.actions) {
				parts[i] = part.Intersect(o.actions)
				parts = append(parts, part.Minus(o.actions))
			}
		}
	}
	return parts
}

// holdersOf gives the permissions that have any of the actions.
func holdersOf(actions action.Set, permissions []*permission) []*permission {
	holders, _ := partition(permissions, func(o *permission) bool { return o.actions.Meets(actions) })
	return holders
}

// lackedFields gives the fields of p that none of the holders shows, each with the names on which that is so.
func (c *comparison) lackedFields(p permission, holders []*permission) (rest []excess) {
	p.fields = c.Intersect(p.fields, c.builtIn(anyName))
	showing, hiding := partition(holders, func(o *permission) bool { return c.Subset(p.fields, o.fields) == pattern.Yes })
	if len(hiding) == 0 {
		return nil
	}
	p, ok := c.outside(p, showing)
	if !ok {
		return nil
	}

	var shown []pattern.Set
	for _, o := range hiding {
		if !slices.Contains(shown, o.fields) && c.Exists(c.Intersect(p.names, o.names)) != pattern.No {
			shown = append(shown, o.fields)
		}
	}
	// The fields are cut into regions, such that each holder shows all the fields of a region or none of them.
	regions, ok := c.Regions(p.fields, shown)
	for _, region := range regions {
		c.Spend(len(hiding))
		if c.IsExhausted() {
			ok = false
			break
		}
		showing, hiding := partition(hiding, func(o *permission) bool {
			return slices.ContainsFunc(region, func(i int) bool { return shown[i] == o.fields })
		})
		if part, isLacked := c.outside(p, showing); isLacked {
			for i, fields := range shown {
				if !slices.Contains(region, i) {
					part.fields = c.Minus(part.fields, fields)
				}
			}
			rest = append(rest, excess{permission: part, aspect: Fields, others: hiding})
		}
	}
	if !ok {
		p.doubt = DoubtTooComplex
		return []excess{{permission: p, aspect: Fields, others: hiding}}
	}
	return rest
}

// inside narrows p to the names that any of the others has.
func (c *comparison) inside(p permission, others []*permission) permission {
	p.names = c.Intersect(p.names, c.namesOf(others))
	return p
}

// outside narrows p to the names that none of the others has, and reports whether any may be left.
func (c *comparison) outside(p permission, others []*permission) (permission, bool) {
	p.names = c.Minus(p.names, c.namesOf(others))
	answer := c.Exists(p.names)
	if answer == pattern.Undecided {
		p.doubt = DoubtTooComplex
	}
	return p, answer != pattern.No
}
