package permission

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/pattern"
)

// Excess is a part of a permission that another set lacks. The aspect says what it is that the other set lacks.
type Excess struct {
	Permission
	Aspect Aspect
	// Others are the other set's permissions that have the actions: for a Privilege on other names, and for Documents and
	// Fields on these names, but under a restriction.
	Others []*Permission
	// Had is set for Documents, to those that the others reach on all of the names.
	Had documents.Set
	// Own is the set that it is a part of, and Other the one that lacks it.
	Own, Other *Set
	// IsNarrowed is set if the permission lacked some of its pattern's names from the start.
	IsNarrowed bool
	// HasPartners is set if Own is unpaired, and other entries may add to its documents or fields.
	HasPartners bool
}

// Beyond gives a − b.
func (u *Universe) Beyond(a, b *Set) (rest []Excess) {
	isUnchanged := UnchangedIn(a, b)
	for _, p := range a.Permissions {
		if p.Refused || isUnchanged(p) {
			continue
		}
		for _, r := range u.subtract(*p, b) {
			r.Own, r.Other = a, b
			r.IsNarrowed = p.Names != p.Pattern.Matches
			if a.isUnpaired {
				r = u.withPartners(r)
			}
			rest = append(rest, r)
		}
	}
	return rest
}

// AlsoBeyond takes a further set from excesses. They keep the aspect that they have against the first one.
func (u *Universe) AlsoBeyond(first []Excess, b *Set) (rest []Excess) {
	for _, earlier := range first {
		for _, r := range u.subtract(earlier.Permission, b) {
			left := earlier
			left.Permission = r.Permission
			if r.Aspect == Documents {
				left.Had = u.Queries.Union(left.Had, r.Had)
			}
			rest = append(rest, left)
		}
	}
	return rest
}

// subtract gives p − b. What no permission of b covers is lacked. What only a doubtful one covers may be lacked.
func (u *Universe) subtract(p Permission, b *Set) []Excess {
	if b.plainCover(&p) != nil {
		return nil
	}
	others := u.Near(b, &p)
	if u.IsExhausted() {
		p.Doubt = grant.DoubtTooComplex
		return []Excess{{Permission: p, Aspect: Privilege}}
	}
	// The actions that another permission has on all of these names are taken away first. That needs no search, and
	// mostly leaves nothing.
	for _, o := range others {
		if (o.Names == p.Names || o.Names == pattern.Any) && o.plainlyReaches(&p) {
			p.Actions = p.Actions.Minus(o.Actions)
		}
	}
	if p.Actions.IsEmpty() {
		return nil
	}
	sure, doubt := withoutDoubtful(others, p.Doubt)
	p.Names = u.Legal(&p, p.Names)
	p.Doubt = p.Doubt.And(b.incomplete)
	rest := u.lacked(p, others, b.isUnpaired)
	if doubt != grant.Certain {
		p.Doubt = p.Doubt.And(doubt)
		rest = append(rest, u.lacked(p, sure, b.isUnpaired)...)
	}
	return rest
}

// withoutDoubtful keeps the permissions that hold whenever one with the given doubt does, and says why the rest may not.
func withoutDoubtful(permissions []*Permission, given grant.Doubt) (sure []*Permission, doubt grant.Doubt) {
	sure, doubtful := Partition(permissions, func(o *Permission) bool { return o.Doubt.HoldsWith(given) })
	for _, o := range doubtful {
		doubt = doubt.And(o.Doubt)
	}
	return sure, doubt
}

// lacked gives the parts of p that none of the others covers, taking them all to be real.
func (u *Universe) lacked(p Permission, others []*Permission, areUnpaired bool) (rest []Excess) {
	for _, actions := range u.splitActions(p.Actions, others) {
		p.Actions = actions
		having := withActions(actions, others)
		if part, ok := u.Outside(p, having); ok {
			rest = append(rest, Excess{Permission: part, Aspect: Privilege, Others: having})
		}
		if slices.ContainsFunc(having, func(o *Permission) bool { return !o.ReachesEverything() }) {
			rest = append(rest, u.lackedUnder(kinds-1, having, areUnpaired)(p, having)...)
		}
	}
	return rest
}

// lackedUnder subtracts by one kind of restriction, and by those that come before it. Where the others lack their pairs, each kind
// is subtracted from all of them, and not just from those that reach as far in the kind before.
func (u *Universe) lackedUnder(kind Aspect, all []*Permission, areUnpaired bool) subtraction {
	return func(p Permission, others []*Permission) []Excess {
		if areUnpaired {
			others = all
		}
		return noRestrictions[kind].subtract(u, p, others, u.lackedUnder(kind-1, all, areUnpaired))
	}
}

// splitActions cuts actions into parts, so that each of the others has all of a part or none of it.
func (u *Universe) splitActions(actions action.Set, others []*Permission) []action.Set {
	parts := []action.Set{actions}
	for _, o := range others {
		u.Spend(len(parts) / 2)
		for i, part := range parts {
			if part.Meets(o.Actions) && !part.Within(o.Actions) {
				parts[i] = part.Intersect(o.Actions)
				parts = append(parts, part.Minus(o.Actions))
			}
		}
	}
	return parts
}

// withActions gives the permissions that have any of the actions.
func withActions(actions action.Set, permissions []*Permission) []*Permission {
	having, _ := Partition(permissions, func(o *Permission) bool { return o.Actions.Meets(actions) })
	return having
}

// Inside narrows p to the names that any of the others has.
func (u *Universe) Inside(p Permission, others []*Permission) Permission {
	p.Names = u.Intersect(p.Names, u.namesOf(others))
	return p
}

// Outside narrows p to the names that none of the others has, and reports whether any may be left.
func (u *Universe) Outside(p Permission, others []*Permission) (Permission, bool) {
	p.Names = u.Minus(p.Names, u.namesOf(others))
	answer := u.Exists(p.Names)
	if answer == pattern.Undecided {
		p.Doubt = grant.DoubtTooComplex
	}
	return p, answer != pattern.No
}
