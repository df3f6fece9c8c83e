package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// Cancellation is a restriction that does not hold, because of another entry of the same list.
//
// The other entry lifts the restriction if it allows what the restricted entry is for, without the restriction. It
// bypasses the restriction if reads are still filtered, but another operation, such as an update, shows what they hide.
type Cancellation struct {
	// Resource is Index or RemoteIndex. Entry is the position in its list of the entry that has the restriction, and By
	// that of the entry which cancels it.
	Resource  Resource
	Entry, By int
	// Restriction is Documents for the query, or Fields for field_security.
	Restriction Aspect
	// Operation is the one that the restriction fails to hold back.
	Operation action.Operation
	IsBypass  bool
	// Name is the pattern of Entry on which that is so. Example is "" if it is so for all of the pattern.
	Name, Example string
	// ByMerging is set if By lacks the operation itself, and lifts the restriction only by having the same names.
	ByMerging bool
}

// Cancelled gives for each restriction at most one Cancellation that lifts it, and one that bypasses it. It passes over
// what is unknown or undecided.
func Cancelled(role Role) (found []Cancellation) {
	c := newComparison(nil, role)
	for _, resource := range []Resource{Index, RemoteIndex} {
		entries := writtenIn(resource, role)
		if len(entries) < 2 {
			continue
		}
		wholeRole := c.permitted(resource, role)
		for _, w := range entries {
			if w.Query == "" && w.FieldSecurity == nil {
				continue
			}
			alone := c.merge(resource, []written{w})
			if alone.restrictions.HidesDocuments() && !w.unknownQuery {
				found = append(found, restrictionCheck{c, wholeRole, alone, Documents}.cancellations()...)
			}
			if alone.restrictions.HidesFields() && !w.unknownFields {
				found = append(found, restrictionCheck{c, wholeRole, alone, Fields}.cancellations()...)
			}
		}
	}
	return found
}

// restrictionCheck looks for what cancels one restriction of one entry.
type restrictionCheck struct {
	*comparison
	wholeRole *permissionSet
	// alone is the entry as it would be if the role had no other.
	alone       *entry
	restriction Aspect
}

func (c restrictionCheck) cancellations() (found []Cancellation) {
	heldBack := heldBackByQuery
	if c.restriction == Fields {
		heldBack = heldBackByFields
	}
	// The restriction of an entry that reads is meant for its reads, and any other way to the documents is a bypass.
	meantFor := c.vocabulary(c.alone.resource).Operations(c.alone.actions) & heldBack
	var bypasses action.Operation
	if meantFor.Has(action.Read) {
		meantFor = action.Read
		bypasses = heldBack &^ (action.Read | action.PresumedRead)
	}

	lift, isLifted := c.findLift(meantFor)
	if isLifted {
		found = append(found, lift)
	}
	for operation := range bypasses.Each() {
		bypass, isBypassed := c.findCancellation(operation, c.vocabulary(c.alone.resource).Actions(operation))
		// A bypass adds nothing if the same entry lifts the restriction, or another lifts it on the whole pattern.
		isImplied := isLifted && (lift.By == bypass.By || lift.Example == "")
		if isBypassed && !isImplied {
			bypass.IsBypass = true
			return append(found, bypass)
		}
	}
	return found
}

// findLift tries the entry's own actions of each operation in turn.
func (c restrictionCheck) findLift(operations action.Operation) (Cancellation, bool) {
	for operation := range operations.Each() {
		ownActions := c.alone.actions.Intersect(c.vocabulary(c.alone.resource).Actions(operation))
		if lift, found := c.findCancellation(operation, ownActions); found {
			return lift, true
		}
	}
	return Cancellation{}, false
}

// findCancellation looks for a permission of the whole role that has some of the actions on the entry's names, without
// the restriction. One that has all the names of a pattern is preferred to one that has a part.
func (c restrictionCheck) findCancellation(operation action.Operation, actions action.Set) (onPart Cancellation, found bool) {
	for _, p := range c.alone.patterns {
		wanted := &permission{actions: actions, origin: &origin{entry: c.alone, pattern: p}}
		wanted.names = c.legal(wanted, p.matches)
		for _, other := range c.near(c.wholeRole, wanted) {
			by, byMerging, lacksRestriction := c.entryToBlame(other, wanted)
			if !lacksRestriction {
				continue
			}
			example, isShared := c.sharedName(wanted, other)
			if !isShared {
				continue
			}
			one := Cancellation{
				Resource: c.alone.resource, Entry: c.alone.written[0].position, By: by.position,
				Restriction: c.restriction, Operation: operation, Name: p.Name, ByMerging: byMerging,
			}
			if c.hasAllNames(other, wanted) {
				return one, true
			}
			if !found {
				one.Example = example
				onPart, found = one, true
			}
		}
	}
	return onPart, found
}

// sharedName finds an index that both permissions surely reach.
func (c restrictionCheck) sharedName(wanted, other *permission) (example string, found bool) {
	if c.Exists(c.Intersect(wanted.names, other.names)) != pattern.Yes {
		return "", false
	}
	example, doubt := c.exampleOf(c.intersection(wanted, other))
	bothAllowRestricted := c.alone.allowsRestricted && other.entry.allowsRestricted
	return example, doubt == Certain || (doubt == DoubtRestricted && bothAllowRestricted)
}

// hasAllNames reports that other reaches every index that wanted does, the restricted ones too.
func (c restrictionCheck) hasAllNames(other, wanted *permission) bool {
	lacksRestricted := c.alone.allowsRestricted && !other.entry.allowsRestricted
	if lacksRestricted && c.mayShare(wanted.names, c.named(c.alone.resource, dottedNames)) {
		return false
	}
	return c.Subset(wanted.names, other.names) == pattern.Yes
}

// entryToBlame finds the entry, as the user wrote it, because of which a permission lacks the restriction. It prefers one
// that has the wanted actions itself to one that only merges with such an entry.
func (c restrictionCheck) entryToBlame(p, wanted *permission) (by written, byMerging, found bool) {
	// A permission lacks the restriction because its own entry does, or because an overlapping one lifts it.
	candidates := []*entry{p.entry}
	for _, lifter := range p.liftedBy {
		if c.Exists(c.Intersect(wanted.names, p.names, lifter.names)) == pattern.Yes {
			candidates = append(candidates, lifter.entry)
		}
	}
	at := slices.IndexFunc(candidates, func(e *entry) bool { return c.isLiftedIn(e.restrictions) })
	if at < 0 || p.refused || p.doubt == DoubtPending || p.doubt == DoubtTooComplex {
		return written{}, false, false
	}

	// Several field restrictions can add up to every field. No one of them is then to blame, so the last is named.
	merged := candidates[at].written
	by = merged[len(merged)-1]
	for _, w := range merged {
		if !c.isLiftedIn(c.widestRestrictions([]written{w})) {
			continue
		}
		if c.hasAnyAction(w, wanted.actions) {
			return w, false, true
		}
		by, found = w, true
	}
	if !found && c.restriction == Documents {
		// The queries only add up to every document, which is what their author wrote them for.
		return written{}, false, false
	}
	isOwnEntry := at == 0
	return by, isOwnEntry, true
}

func (c restrictionCheck) isLiftedIn(restrictions *Restrictions) bool {
	if c.restriction == Documents {
		return !restrictions.HidesDocuments()
	}
	return !restrictions.HidesFields()
}

func (c restrictionCheck) hasAnyAction(w written, actions action.Set) bool {
	vocabulary := c.vocabulary(c.alone.resource)
	return slices.ContainsFunc(w.Privileges, func(name string) bool { return vocabulary.Of(name).Meets(actions) })
}
