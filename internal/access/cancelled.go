package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// Cancellation is a query or a field limit that does not hold, because of another entry of the same list.
type Cancellation struct {
	// Resource is Index or RemoteIndex. Entry and By are positions in its list.
	Resource  Resource
	Entry, By int
	// Limit is Documents for the query, or Fields.
	Limit Aspect
	// Operation is the one that is not held back. If Entry reads and this is not Read, its reads are still limited, and
	// IsBypass is set.
	Operation action.Operation
	IsBypass  bool
	// Name is the pattern of Entry on which that is so. Example is "" if it is so for all of the pattern.
	Name, Example string
	// ByMerging is set if By lacks the operation itself, and lifts the limit by having the same names.
	ByMerging bool
}

// Cancelled gives for each limit at most one Cancellation that lifts it, and one that bypasses it. It passes over what
// is unknown or undecided.
func Cancelled(role Role) (found []Cancellation) {
	c := newComparison(nil, role)
	for _, resource := range []Resource{Index, RemoteIndex} {
		all := writtenIn(resource, role)
		if len(all) < 2 {
			continue
		}
		permitted := c.permitted(resource, role)
		for _, w := range all {
			if w.Query == "" && w.FieldSecurity == nil {
				continue
			}
			alone := c.merge(resource, []written{w})
			if alone.limits.HidesDocuments() && !w.unknownQuery {
				found = append(found, c.cancellations(alone, Documents, heldBackByQuery, permitted)...)
			}
			if alone.limits.HidesFields() && !w.unknownFields {
				found = append(found, c.cancellations(alone, Fields, heldBackByFields, permitted)...)
			}
		}
	}
	return found
}

// cancellations takes an entry as it would be by itself, and the operations that one of its limits holds back.
func (c *comparison) cancellations(alone *entry, limit Aspect, heldBack action.Operation, permitted *set) (found []Cancellation) {
	vocabulary := c.vocabulary(alone.resource)
	own := vocabulary.Operations(alone.actions) & heldBack
	var bypasses action.Operation
	if own.Has(action.Read) {
		own, bypasses = action.Read, heldBack&^(action.Read|action.PresumedRead)
	}

	for operation := range own.Each() {
		if one, ok := c.cancellation(alone, limit, alone.actions.Intersect(vocabulary.Actions(operation)), permitted); ok {
			one.Operation = operation
			found = append(found, one)
			break
		}
	}
	for operation := range bypasses.Each() {
		one, ok := c.cancellation(alone, limit, vocabulary.Actions(operation), permitted)
		// Where reading is lifted too, there is nothing left to bypass.
		if ok && !slices.ContainsFunc(found, func(lift Cancellation) bool { return lift.By == one.By || lift.Example == "" }) {
			one.Operation, one.IsBypass = operation, true
			return append(found, one)
		}
	}
	return found
}

// cancellation finds a permission that has some of the actions on the entry's names, without the limit. It prefers one
// that has all the names of a pattern.
func (c *comparison) cancellation(alone *entry, limit Aspect, actions action.Set, permitted *set) (partial Cancellation, found bool) {
	for _, p := range alone.patterns {
		wanted := &permission{actions: actions, origin: &origin{entry: alone, pattern: p}}
		names := c.legal(wanted, p.matches)
		wanted.names = names
		for _, o := range c.near(permitted, wanted) {
			by, byMerging, isOpen := c.lifter(o, limit, wanted)
			if !isOpen || c.Exists(c.Intersect(names, o.names)) != pattern.Yes {
				continue
			}
			bothAllowRestricted := alone.allowsRestricted && o.entry.allowsRestricted
			example, doubt := c.exampleOf(c.intersection(wanted, o))
			if doubt != Certain && (doubt != DoubtRestricted || !bothAllowRestricted) {
				continue
			}
			one := Cancellation{
				Resource: alone.resource, Entry: alone.written[0].position, By: by.position, Limit: limit, Name: p.Name,
				ByMerging: byMerging,
			}
			keepsRestricted := alone.allowsRestricted && !bothAllowRestricted && c.Exists(c.Intersect(names, c.named(alone.resource, dottedNames))) != pattern.No
			if !keepsRestricted && c.Subset(names, o.names) == pattern.Yes {
				return one, true
			}
			if one.Example = example; !found {
				partial, found = one, true
			}
		}
	}
	return partial, found
}

// lifter finds the written entry that leaves a permission without the limit, and prefers one that has the actions.
func (c *comparison) lifter(o *permission, limit Aspect, wanted *permission) (by written, byMerging, found bool) {
	isOpen := func(limits *Limits) bool {
		if limit == Documents {
			return !limits.HidesDocuments()
		}
		return !limits.HidesFields()
	}
	entries := []*entry{o.entry}
	for _, other := range o.liftedBy {
		if c.Exists(c.Intersect(wanted.names, o.names, other.names)) == pattern.Yes {
			entries = append(entries, other.entry)
		}
	}
	at := slices.IndexFunc(entries, func(e *entry) bool { return isOpen(e.limits) })
	if o.refused || o.doubt == DoubtPending || o.doubt == DoubtTooComplex || at < 0 {
		return by, false, false
	}
	// Field limits can also add up to none, and then the last entry completes them.
	group := entries[at].written
	by = group[len(group)-1]
	for i, w := range group {
		if !isOpen(c.widestLimits(group[i : i+1])) {
			continue
		}
		if by = w; c.hasAny(o.entry.resource, w, wanted.actions) {
			return by, false, true
		}
	}
	return by, at == 0, true
}

func (c *comparison) hasAny(resource Resource, w written, actions action.Set) bool {
	return slices.ContainsFunc(w.Privileges, func(name string) bool { return c.vocabulary(resource).Of(name).Meets(actions) })
}

// OutsideGrant lists the exceptions of a field_security that certainly reach beyond its granted fields.
func OutsideGrant(grant, except []string) (outside []string) {
	if len(except) == 0 {
		return nil
	}
	c := newComparison(nil)
	granted := c.grantedFields(grant)
	for i, fields := range c.List(except) {
		if c.Subset(fields, granted) == pattern.No {
			outside = append(outside, except[i])
		}
	}
	return outside
}
