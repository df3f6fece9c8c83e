package access

import (
	"cmp"
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// withoutRestrictedTwice is for an entry such as .security with allow_restricted_indices. It has a difference in the
// restricted indices, and a doubtful one for the case that the name is not restricted. The second adds nothing.
func withoutRestrictedTwice(found []*Difference) []*Difference {
	hasRestricted := map[*origin]bool{}
	for _, d := range found {
		if d.Restricted == OnlyRestricted {
			hasRestricted[d.gathered.origin] = true
		}
	}
	return slices.DeleteFunc(found, func(d *Difference) bool { return d.Doubt == DoubtRestricted && hasRestricted[d.gathered.origin] })
}

// withoutImplied drops each difference that another one takes in. Of two that say the same, the shorter stays.
func (c *comparison) withoutImplied(found []*Difference) []*Difference {
	if len(found) < 2 {
		return found
	}
	slices.SortStableFunc(found, func(x, y *Difference) int {
		return cmp.Or(longerFirst(x.Pattern.Name, y.Pattern.Name), longerFirst(x.Pattern.Cluster, y.Pattern.Cluster), longerFirst(x.Privilege, y.Privilege))
	})
	all := newNearby(found, func(d *Difference) affixes { return d.gathered.pattern.affixes })
	dropped := map[*Difference]bool{}
	for _, d := range found {
		if c.IsExhausted() {
			break
		}
		candidates, looked := all.find(d.gathered.pattern.affixes, func(o *Difference) bool { return o != d && saysAsMuch(o, d) })
		c.Spend(looked / 2)
		dropped[d] = slices.ContainsFunc(candidates, func(o *Difference) bool { return !dropped[o] && c.reachesAsFar(o, d) })
	}
	return slices.DeleteFunc(found, func(d *Difference) bool { return dropped[d] })
}

func longerFirst(x, y string) int {
	return cmp.Or(cmp.Compare(len(y), len(x)), cmp.Compare(y, x))
}

// saysAsMuch reports that wide is about all the actions of narrow, and is no less sure, nor less of a takeover.
func saysAsMuch(wide, narrow *Difference) bool {
	isAsSure := wide.Doubt == Certain || wide.Doubt == narrow.Doubt
	isAsGrave := narrow.Takeover == pattern.No || wide.Takeover == pattern.Yes || wide.Takeover == narrow.Takeover
	isAsGrave = isAsGrave && (wide.IsProtected || !narrow.IsProtected)
	if wide.Aspect != narrow.Aspect || wide.Restricted != narrow.Restricted || !isAsSure || !isAsGrave {
		return false
	}
	if wide.Aspect != Privilege {
		return narrow.gathered.actions.Within(wide.gathered.actions)
	}
	// One feature's privilege may include another's, but a reader would not know. So only base stands for other features.
	isRelated := wide.Feature == "" || wide.Feature == narrow.Feature
	const onDocuments = action.Read | action.Overwrite | action.Delete
	return isRelated && narrow.privilege.actions.Within(wide.privilege.actions) && narrow.Operations&onDocuments&^wide.Operations == 0
}

// reachesAsFar reports that wide holds on all the names of narrow, and reaches all its documents and fields.
func (c *comparison) reachesAsFar(wide, narrow *Difference) bool {
	if c.Subset(narrow.gathered.names, wide.gathered.names) != pattern.Yes {
		return false
	}
	switch wide.Aspect {
	case Documents:
		return c.gainsAsMuch(wide.Query, narrow.Query)
	case Fields:
		return c.Subset(narrow.gathered.fields, wide.gathered.fields) == pattern.Yes
	}
	return !narrow.Operations.Has(heldBackByQuery|heldBackByFields) || c.isAsWide(wide.Restrictions, narrow.Restrictions)
}

// gainsAsMuch reports that one change has all the new documents of another, and is no less grave. Nil is a query that is gone.
func (c *comparison) gainsAsMuch(wide, narrow *QueryChange) bool {
	if wide == nil || narrow == nil || wide == narrow {
		return wide == nil || wide == narrow
	}
	isAsGrave := narrow.OnlyValues || !wide.OnlyValues
	return isAsGrave && c.hasDocuments(c.queries.Minus(wide.newer, wide.older), c.queries.Minus(narrow.newer, narrow.older))
}

// joinRestricted makes one difference of two that say the same of the restricted indices and of the others.
func (c *comparison) joinRestricted(found []*Difference) []*Difference {
	byOrigin := map[*origin][]*Difference{}
	for _, d := range found {
		if d.Restricted == NotRestricted && d.gathered.entry.allowsRestricted {
			byOrigin[d.gathered.origin] = append(byOrigin[d.gathered.origin], d)
		}
	}
	return slices.DeleteFunc(found, func(restricted *Difference) bool {
		if restricted.Restricted != OnlyRestricted {
			return false
		}
		for _, d := range byOrigin[restricted.gathered.origin] {
			if c.isTwin(d, restricted) {
				d.Restricted, d.Takeover = AlsoRestricted, restricted.Takeover
				d.IsProtected = d.IsProtected || restricted.IsProtected
				if d.Takeover == pattern.Yes {
					d.Example = restricted.Example
				}
				return true
			}
		}
		return false
	})
}

func (c *comparison) isTwin(plain, restricted *Difference) bool {
	x, y := plain.gathered, restricted.gathered
	saySame := plain.Aspect == restricted.Aspect && plain.Privilege == restricted.Privilege &&
		plain.Operations == restricted.Operations && x.doubt == y.doubt && x.fields == y.fields && plain.Query == restricted.Query
	names := c.legal(&y.permission, x.names)
	return saySame && c.Subset(names, y.names) == pattern.Yes && c.Subset(y.names, names) == pattern.Yes
}
