package access

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// UnitedFields says what the field restrictions of merged entries show between them, in as few grants and exceptions as
// their own patterns allow. That is one field_security, unless an entry grants only a part of what another excepts.
func (found Differences) UnitedFields(r *Restrictions) []kibana.FieldSecurity {
	c := found.comparison
	if len(r.Fields) < 2 || c == nil {
		return r.Fields
	}
	isVisible := func(text string) bool { return c.Subset(c.builtIn(text), r.visible) == pattern.Yes }
	var united kibana.FieldSecurity
	for _, one := range r.Fields {
		united.Grant = append(united.Grant, one.Grant...)
		united.Except = append(united.Except, slices.DeleteFunc(slices.Clone(one.Except), isVisible)...)
	}
	united.Grant, united.Except = c.withoutCovered(united.Grant), c.withoutCovered(united.Except)

	// An exception may hide more than the entries do together. The rest is then granted by the entries that have it.
	parts := []kibana.FieldSecurity{united}
	for _, one := range r.Fields {
		if c.Subset(c.visibleFields([]kibana.FieldSecurity{one}), c.visibleFields(parts)) != pattern.Yes {
			parts = append(parts, one)
		}
	}
	if len(parts) > len(r.Fields) || c.Subset(c.visibleFields(parts), r.visible) != pattern.Yes {
		return r.Fields
	}
	return parts
}

// withoutCovered drops each pattern that another of the list takes in.
func (c *comparison) withoutCovered(texts []string) []string {
	kept := distinct(texts)
	for i := len(kept) - 1; i >= 0 && !c.IsExhausted(); i-- {
		covers := func(other string) bool {
			return other != kept[i] && strings.ContainsAny(other, "*?/") && c.Subset(c.builtIn(kept[i]), c.builtIn(other)) == pattern.Yes
		}
		c.Spend(len(kept) / 4)
		if slices.ContainsFunc(kept, covers) {
			kept = slices.Delete(kept, i, i+1)
		}
	}
	return kept
}

// showsEveryField reports a name of the excess on which the field restrictions of its own role add up to every field, or may.
func (c *comparison) showsEveryField(x excess) bool {
	whole := x.permission
	whole.fields = pattern.Any
	holders, _ := partition(c.near(x.own, &whole), func(o *permission) bool { return !o.refused && o.fields != pattern.Any })
	shown := make([]pattern.Set, len(holders))
	for i, o := range holders {
		shown[i] = o.fields
	}
	if len(holders) < 2 || c.Subset(c.builtIn(anyName), c.Union(shown...)) == pattern.No {
		return false
	}
	names := c.inside(whole, holders).names
	for _, hidden := range c.lackedFields(whole, holders) {
		if hidden.doubt == DoubtTooComplex {
			return true
		}
		names = c.Minus(names, hidden.names)
	}
	return c.Exists(names) != pattern.No
}

// listFields names the fields of an excess, as far as it can, by the patterns that either role has in a grant or an except.
func (c *comparison) listFields(r excess) (list FieldList) {
	texts := map[string]bool{}
	for _, o := range append(distinctOrigins(r.others), &r.permission) {
		for _, restriction := range o.restrictions.Fields {
			for _, text := range slices.Concat(restriction.Grant, restriction.Except) {
				texts[text] = true
			}
		}
	}
	var listed []pattern.Set
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		fields, _ := c.Parse(text)
		fields = c.Intersect(fields, c.builtIn(anyName))
		if c.Subset(fields, r.fields) != pattern.Yes {
			continue
		}
		if c.Subset(fields, c.Union(listed...)) == pattern.No {
			list.Patterns = append(list.Patterns, text)
			listed = append(listed, fields)
		}
	}
	plain := c.builtIn(plainNames)
	list.Example, _ = c.firstExample(r.fields, c.Intersect(plain, c.Union(listed...)), plain)
	unlisted := c.Minus(r.fields, c.Union(listed...))
	list.Further, _ = c.firstExample(unlisted, plain)
	if c.Exists(unlisted) == pattern.Undecided {
		// The patterns may leave fields out, and a reader would take them for all. So only the example is given.
		return FieldList{Example: list.Example, Further: list.Example}
	}
	return list
}
