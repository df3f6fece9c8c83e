package holder

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/logic"
	"terraform-provider-kibana/internal/group"
)

// Holder is a user, an API key, or the people of one alternative of a rule.
type Holder struct {
	Kind Kind
	// Name is the user's or the key's, or the conditions in words. It has no sensitive value.
	Name string
	// Identity goes into the ids of its gains. HasSecret is set if a sensitive value was left out of that.
	Identity  string
	HasSecret bool
	// IsAnyone is set if it names no exact group, user, DN or metadata value, and IsUndecided if it is not known who it is.
	IsAnyone, IsUndecided bool
	// IsUnknown is set if that will be known at apply.
	IsUnknown bool
	// Holdings has one for each moment.
	Holdings []Holding
	// usernames are the tests of a username that it meets, and exceptedUsernames those that it does not.
	usernames, exceptedUsernames []condition
}

// Holding is what a holder has at one moment. The zero Holding is nothing.
type Holding struct {
	// Refs are sorted, and Givers has the records that give each.
	Refs   []Ref
	Givers map[Ref][]*Record
	// Record is that of a user or a key, if it is enabled.
	Record *Record
	// Implied are the Refs that it has only as a part of a wider holder.
	Implied []Ref
	// Widened has the Refs that a narrower holder had at the moment before, and Narrowed those that one has now and this
	// holder had then. Each has that holder's name.
	Widened, Narrowed map[Ref]string
}

func (h *Holding) add(ref Ref, giver *Record) {
	at, isHeld := slices.BinarySearchFunc(h.Refs, ref, compareRefs)
	if !isHeld {
		h.Refs = slices.Insert(h.Refs, at, ref)
	}
	if h.Givers == nil {
		h.Givers = map[Ref][]*Record{}
	}
	if !slices.Contains(h.Givers[ref], giver) {
		h.Givers[ref] = append(h.Givers[ref], giver)
	}
}

// Has reports whether the reference is among those held.
func (h Holding) Has(ref Ref) bool { return h.Givers[ref] != nil }

// Beyond gives the references that h has, and other lacks.
func (h Holding) Beyond(other Holding) []Ref {
	return slices.DeleteFunc(slices.Clone(h.Refs), other.Has)
}

// ImpliedBeyond is the part of Beyond that h has only as a part of a wider holder.
func (h Holding) ImpliedBeyond(other Holding) []Ref {
	return slices.DeleteFunc(slices.Clone(h.Implied), other.Has)
}

// GiversOf lists the records that give any of the references.
func (h Holding) GiversOf(refs []Ref) (records []*Record) {
	for _, ref := range refs {
		records = append(records, h.Givers[ref]...)
	}
	return records
}

// IsNothing reports a holder that has no role, or a key that does not exist.
func (h Holding) IsNothing() bool { return len(h.Refs) == 0 && h.Record == nil }

// IsLike reports two holdings that can do the same with the same roles.
func (h Holding) IsLike(other Holding) bool {
	return slices.Equal(h.Refs, other.Refs) && h.distinctRecord() == other.distinctRecord()
}

// distinctRecord is nil unless the record says more than the Refs do.
func (h Holding) distinctRecord() *Record {
	if r := h.Record; r != nil && (r.Kind == APIKey || len(r.Metadata) > 0 || r.Unknown.Has(MetadataPart)) {
		return r
	}
	return nil
}

// HoldingsKey is equal for holders of one kind whose holdings are alike at every moment.
func (h Holder) HoldingsKey() string {
	key := []byte(h.Kind)
	for _, held := range h.Holdings {
		key = fmt.Appendf(key, " %q %q %p", held.Refs, held.Implied, held.distinctRecord())
	}
	return string(key)
}

// Across gives the holders of any of the moments: those of mappings, then users, then keys, each by name.
func Across(moments ...[]*Record) (holders []Holder) {
	for _, same := range group.By(slices.Concat(moments...), func(r *Record) string { return r.Cluster }) {
		inCluster := make([][]*Record, len(moments))
		for i, records := range moments {
			inCluster[i] = slices.DeleteFunc(slices.Clone(records), func(r *Record) bool { return r.Cluster != same[0].Cluster || r.IsDisabled })
		}
		for _, one := range slices.Concat(ofMappings(inCluster), ofUsersAndKeys(inCluster)) {
			one.Identity += " " + same[0].Cluster
			holders = append(holders, one)
		}
	}
	slices.SortStableFunc(holders, func(x, y Holder) int {
		return cmp.Or(cmp.Compare(slices.Index(Kinds, x.Kind), slices.Index(Kinds, y.Kind)), cmp.Compare(x.Name, y.Name), cmp.Compare(x.Identity, y.Identity))
	})
	return holders
}

func ofMappings(moments [][]*Record) (holders []Holder) {
	mappings := make([][]*Record, len(moments))
	for i, records := range moments {
		mappings[i] = slices.DeleteFunc(slices.Clone(records), func(r *Record) bool { return r.Kind != Mapping })
	}
	all := slices.Concat(mappings...)
	r := readRules(all)

	var alternatives []alternative
	position := map[logic.Set]int{}
	for _, m := range all {
		for _, one := range r.alternatives[m] {
			if _, isKnown := position[one.set]; !isKnown {
				position[one.set] = len(holders)
				alternatives, holders = append(alternatives, one), append(holders, r.holderOf(one, m))
			}
		}
	}
	earlier := r.offersOf(nil)
	for i, now := range mappings {
		if i > 0 && slices.Equal(now, mappings[i-1]) {
			for at := range holders {
				held := holders[at].Holdings[i-1]
				held.Widened, held.Narrowed = nil, nil
				holders[at].Holdings = append(holders[at].Holdings, held)
			}
			continue
		}
		offered := r.offersOf(now)
		widened, narrowed := offered.widerThan(earlier), earlier.widerThan(offered)
		for at, one := range alternatives {
			held := offered.holdingOf(one)
			held.Widened, held.Narrowed = widened[one.set], narrowed[one.set]
			holders[at].Holdings = append(holders[at].Holdings, held)
		}
		earlier = offered
	}
	return holders
}

func ofUsersAndKeys(moments [][]*Record) (holders []Holder) {
	type key struct {
		kind Kind
		id   string
	}
	position := map[key]int{}
	for i, records := range moments {
		for _, r := range records {
			if r.Kind == Mapping {
				continue
			}
			at, isKnown := position[key{r.Kind, r.ID}]
			if !isKnown {
				at = len(holders)
				position[key{r.Kind, r.ID}] = at
				holders = append(holders, Holder{Kind: r.Kind, Holdings: make([]Holding, len(moments))})
			}
			holders[at].takeName(r)
			holders[at].Holdings[i].Record = r
			for _, ref := range r.Refs() {
				holders[at].Holdings[i].add(ref, r)
			}
		}
	}
	return holders
}

// takeName keeps a name hidden that is sensitive at any moment. The address then stands in its place in ids.
func (h *Holder) takeName(r *Record) {
	switch {
	case h.HasSecret:
	case r.Unknown.Has(NamePart):
		h.Name, h.Identity = grant.NotKnown, fmt.Sprintf("at %q", r.Address)
		h.IsUndecided, h.IsUnknown = true, true
	case r.Sensitive.Has(NamePart):
		h.Name, h.Identity, h.HasSecret = grant.Sensitive, fmt.Sprintf("at %q", r.Address), true
	default:
		h.Name, h.Identity = r.Name, fmt.Sprintf("%q", r.Name)
		// Keys of one name can belong to different people.
		if r.Address == "" && r.Key.Owner != "" {
			h.Identity += fmt.Sprintf(" of %q", r.Key.Owner)
		}
	}
}

// ByRole gives a function that lists the holders of a role at one moment. It leaves out those that are only part of a wider one.
func ByRole(holders []Holder, moment int) func(name string) []*Holder {
	var templates []Ref
	byRef := map[Ref][]*Holder{}
	for i := range holders {
		for _, ref := range holders[i].Holdings[moment].Refs {
			if slices.Contains(holders[i].Holdings[moment].Implied, ref) {
				continue
			}
			if ref.Kind == ByTemplate && byRef[ref] == nil {
				templates = append(templates, ref)
			}
			byRef[ref] = append(byRef[ref], &holders[i])
		}
	}
	return func(name string) []*Holder {
		found := slices.Clone(byRef[Ref{Name: name}])
		for _, ref := range templates {
			if ref.Fits(name) {
				found = append(found, slices.DeleteFunc(slices.Clone(byRef[ref]), func(h *Holder) bool { return slices.Contains(found, h) })...)
			}
		}
		return found
	}
}
