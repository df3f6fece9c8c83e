package access

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// describe takes the remainders of one resource.
func (c *comparison) describe(rest []remainder) []Difference {
	found := c.gather(rest)
	for _, d := range found {
		d.Operations = c.operationsOf(&d.gathered.permission)
		d.Takeover = c.takeover(d)
		c.findExample(d)
	}
	var list []Difference
	for _, d := range c.joinRestricted(c.withoutImplied(withoutRestrictedTwice(found))) {
		if d.Aspect == Privilege {
			c.findPatternsHeld(d)
			d.IsBypass = d.Operations.Has(refusedByFields) && c.hasLimitedReads(d.gathered)
		} else {
			c.findPatternsLimited(d)
		}
		if d.Aspect == Fields && d.Doubt != DoubtTooComplex && d.Doubt != DoubtPending {
			d.Fields = c.listFields(d.gathered)
			d.Fields.IsBroad = c.Exists(c.Intersect(d.gathered.fields, c.builtIn(madeUpNames))) != pattern.No
		}
		d.IsBroad = d.Resource.HasDocuments() && c.Exists(c.Intersect(d.gathered.pattern.matches, c.named(d.Resource, madeUpNames))) != pattern.No
		list = append(list, *d)
	}
	return list
}

// gather makes one Difference of all the remainders of a privilege on a pattern, and one of all the remainders of a
// limit on the same names of a pattern.
func (c *comparison) gather(rest []remainder) (found []*Difference) {
	type key struct {
		origin     *origin
		restricted bool
		aspect     Aspect
		doubt      Doubt
		privilege  string
		names      pattern.Set
		// isAllOrNothing keeps updates and aliases apart from what a limit only filters.
		isAllOrNothing bool
	}
	byKey := map[key]*Difference{}
	add := func(r remainder, p privilege) {
		k := key{origin: r.origin, restricted: r.restricted, aspect: r.aspect, doubt: r.doubt.and(p.doubt), privilege: p.name}
		if r.aspect != Privilege {
			k.names, k.isAllOrNothing = r.names, c.operationsOf(&r.permission).Has(refusedByFields)
		}
		if d, ok := byKey[k]; ok {
			g := &d.gathered
			g.names, g.fields, g.actions = c.Union(g.names, r.names), c.Union(g.fields, r.fields), g.actions.Union(r.actions)
			g.others, g.isNarrowed = append(g.others, r.others...), g.isNarrowed || r.isNarrowed
			return
		}
		r.others = slices.Clip(r.others)
		d := &Difference{
			Resource: r.entry.resource, Aspect: r.aspect, Doubt: k.doubt, Pattern: r.pattern.Pattern,
			Feature: p.feature, Privilege: p.name, Limits: r.limits, gathered: r, privilege: p,
		}
		if r.restricted {
			d.Restricted = OnlyRestricted
		}
		byKey[k], found = d, append(found, d)
	}

	for _, r := range rest {
		if r.aspect != Privilege {
			add(r, privilege{})
			continue
		}
		lacked := r.actions
		for _, p := range r.entry.privileges {
			if r.actions = lacked.Intersect(p.actions.Union(p.mayInclude)); !r.actions.IsEmpty() {
				add(r, p)
			}
		}
	}
	return found
}

// findPatternsHeld finds where within its pattern the other role has a Privilege.
func (c *comparison) findPatternsHeld(d *Difference) {
	g := d.gathered
	for _, o := range distinctOrigins(g.others) {
		hasIt := o.names != pattern.None && g.actions.Within(o.entry.actions)
		if hasIt && (g.pattern.matches == pattern.Any || c.Exists(c.Intersect(g.pattern.matches, o.names)) == pattern.Yes) {
			d.Others = append(d.Others, o.pattern.Pattern)
		}
	}
	d.Others = sortedPatterns(d.Others)
	d.IsPartial = (len(d.Others) == 0 || g.isNarrowed) && c.lacksSomeOf(g.pattern.matches, d)
}

// hasLimitedReads reports a name of the remainder that its own set reads, but only under a limit.
func (c *comparison) hasLimitedReads(r remainder) bool {
	r.actions = c.vocabulary(r.entry.resource).Actions(action.Read)
	unlimited, limited := partition(c.near(r.own, &r.permission), (*permission).isUnlimited)
	_, ok := c.outside(c.inside(r.permission, limited), unlimited)
	return ok
}

// findPatternsLimited finds the other role's patterns whose limit makes the difference, if they describe it exactly.
func (c *comparison) findPatternsLimited(d *Difference) {
	g := d.gathered
	if !c.lacksSomeOf(g.pattern.matches, d) {
		return
	}
	for _, o := range distinctOrigins(g.others) {
		switch {
		case c.Subset(c.legal(o, o.pattern.matches), g.names) == pattern.Yes:
			d.Others = append(d.Others, o.pattern.Pattern)
		case c.Exists(c.Intersect(o.names, g.names)) != pattern.No:
			d.Others, d.IsPartial = nil, true
			return
		}
	}
	d.Others = sortedPatterns(d.Others)
	d.IsPartial = len(d.Others) == 0
}

// lacksSomeOf reports a name, among these, on which a difference surely does not hold.
func (c *comparison) lacksSomeOf(names pattern.Set, d *Difference) bool {
	return d.Doubt != DoubtTooComplex && c.Subset(c.legal(&d.gathered.permission, names), d.gathered.names) == pattern.No
}

// distinctOrigins keeps one permission of each origin.
func distinctOrigins(permissions []*permission) []*permission {
	seen := make(map[*origin]bool, len(permissions))
	first, _ := partition(permissions, func(o *permission) bool {
		isNew := !seen[o.origin]
		seen[o.origin] = true
		return isNew
	})
	return first
}

func sortedPatterns(patterns []Pattern) []Pattern {
	slices.SortFunc(patterns, func(x, y Pattern) int { return cmp.Or(cmp.Compare(x.Cluster, y.Cluster), cmp.Compare(x.Name, y.Name)) })
	return slices.Compact(patterns)
}

// listFields covers what it can of a remainder's fields with the patterns that either role has in a grant or an except.
func (c *comparison) listFields(r remainder) (list FieldList) {
	texts := map[string]bool{}
	for _, o := range append(distinctOrigins(r.others), &r.permission) {
		for _, limit := range o.limits.Fields {
			for _, text := range slices.Concat(limit.Grant, limit.Except) {
				texts[text] = true
			}
		}
	}
	var listed []pattern.Set
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		fields, _ := c.Parse(text)
		if fields = c.Intersect(fields, c.builtIn(anyName)); c.Subset(fields, r.fields) != pattern.Yes {
			continue
		}
		if c.Subset(fields, c.Union(listed...)) == pattern.No {
			list.Patterns, listed = append(list.Patterns, text), append(listed, fields)
		}
	}
	plain := c.builtIn(plainNames)
	list.Example, _ = c.firstExample(r.fields, c.Intersect(plain, c.Union(listed...)), plain)
	unlisted := c.Minus(r.fields, c.Union(listed...))
	if list.Further, _ = c.firstExample(unlisted, plain); c.Exists(unlisted) == pattern.Undecided {
		// A list that may lack some would pass for the whole.
		return FieldList{Example: list.Example, Further: list.Example}
	}
	return list
}
