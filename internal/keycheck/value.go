package keycheck

import (
	"cmp"
	"slices"

	"terraform-provider-kibana/internal/keycheck/source"
)

// kind is the sort of a value. The package's documentation has a table of them.
type kind uint8

const (
	choice kind = iota
	derived
	null
	text
	unknownText
	fileText
	tuple
	list
	set
	object
	checked
	hidden
	remark
	miss
	attempt
)

// value is all that an expression may stand for. Values share their parts and never copy them, so locals that use each
// other many times over stay small.
type value struct {
	kind      kind
	tentative bool
	// text is the content of a text, the path of a fileText, the name of a hidden value in messages, or the key that a
	// miss wanted.
	text string
	// at is where a text starts, or a hidden value is written.
	at      source.Place
	items   []*value
	members []*member
	from    []*value
	*extras
}

// extras holds what few values have, to keep the others small.
type extras struct {
	// dropped are the keys that an object lost when it was converted to a type that lacks them.
	dropped []*member
	// open is the hidden value that an object was converted from. The type may have dropped keys of it that cannot be seen.
	open *value
	// encoded is the argument of the jsonencode or yamlencode that gave this value, and decoded is that of the decode_role.
	encoded, decoded *value
	suspicion        *suspicion
	// mask is what messages say in place of a fileText's path, or of a text that is made from the environment.
	mask string
}

type member struct {
	// key is nil, or not a constant text, if the name cannot be worked out. The member may then have any name.
	key   *value
	value *value
	// at is where the key is written, and declared is where a type names it.
	at, declared source.Place
	presence     presence
	// filledIn marks an optional attribute that was not given, so that its value is the type's default, or null.
	filledIn bool
	// droppedBy names what dropped this key because its type lacks it, such as var.indices.
	droppedBy string
}

// presence is how sure it is that an object has a member. A greater presence is less sure.
type presence uint8

const (
	always presence = iota
	sometimes
	// filtered is for a member that a condition on keys may have removed, perhaps because a role does not have it.
	filtered
)

func (m *member) name() (name string, known bool) {
	return m.key.constantText()
}

// hasComputedKey reports whether the code computes the key of a member whose name is not known. Such a key may be
// misspelled, unlike one that comes from the provider.
func (m *member) hasComputedKey() bool { return m.key != nil && !m.key.is(checked) }

func (v *value) is(k kind) bool { return v != nil && v.kind == k }

func (v *value) isSequence() bool { return v.is(tuple) || v.is(list) || v.is(set) }

// isIndirect reports a value that only stands for its items.
func (v *value) isIndirect() bool { return v.is(choice) || v.is(derived) }

func (v *value) isOpaque() bool { return v.is(hidden) || v.is(checked) }

// isSure reports a value that is there and is not null, whatever the run is given.
func (v *value) isSure() bool {
	v = v.sole()
	isKnown := v.is(text) || v.is(tuple) || v.is(object)
	return isKnown && !v.tentative
}

// extrasOrZero returns a copy of the extras, and is safe to call on a value that is nil or has none.
func (v *value) extrasOrZero() extras {
	if v == nil || v.extras == nil {
		return extras{}
	}
	return *v.extras
}

// sole is what a derived value stands for, and any other value itself.
func (v *value) sole() *value {
	for v.is(derived) {
		v = v.items[0]
	}
	return v
}

func (v *value) constantText() (string, bool) {
	v = v.sole()
	if v.is(text) && !v.tentative {
		return v.text, true
	}
	return "", false
}

// shown is the text to print in a message: the mask if there is one, so that no secret is printed.
func (v *value) shown() string { return cmp.Or(v.extrasOrZero().mask, v.text) }

// masked sets the mask of a new value, unless that is empty.
func (v *value) masked(mask string) *value {
	if mask != "" {
		v.extras = &extras{mask: mask}
	}
	return v
}

// parts are the items, and the values of the members.
func (v *value) parts() []*value {
	parts := slices.Clone(v.items)
	for _, m := range v.members {
		parts = append(parts, m.value)
	}
	return parts
}

// anyOf is a value that may be any one of the options. It leaves out an option that is nothing, but keeps what that option
// was made from, such as the miss that explains why it is nothing.
func anyOf(options ...*value) *value {
	var items, from []*value
	for _, option := range options {
		if isNothing := option.is(choice) && len(option.items) == 0; isNothing && len(option.from) > 0 {
			from = append(from, option.from...)
		} else if option != nil {
			items = append(items, option)
		}
	}
	var result *value
	if len(items) == 1 {
		result = items[0]
	} else if len(items) > 1 {
		result = &value{kind: choice, items: items}
	}
	return result.madeFrom(from...)
}

// perhaps is v, or nothing.
func perhaps(v *value) *value {
	if v == nil {
		return nil
	}
	return &value{kind: choice, items: []*value{v}}
}

// madeFrom returns a value that stands for v and also lists from as its sources, for trace to follow. It does not change v.
func (v *value) madeFrom(from ...*value) *value {
	switch {
	case len(from) == 0:
		return v
	case v == nil:
		return &value{kind: choice, from: from}
	}
	return &value{kind: derived, items: []*value{v}, from: from}
}

// listOf is a list of any length, of such elements.
func listOf(elements ...*value) *value {
	return &value{kind: list, items: distinct(elements)}
}

// sequenceOf is a tuple if the items are exactly its elements, in order, and else a list.
func sequenceOf(items []*value, exactly bool) *value {
	if exactly {
		return &value{kind: tuple, items: items}
	}
	return &value{kind: list, items: items}
}

func distinct[T any](all []*T) []*T {
	seen := map[*T]bool{nil: true}
	return slices.DeleteFunc(slices.Clone(all), func(one *T) bool {
		repeated := seen[one]
		seen[one] = true
		return repeated
	})
}

// has reports whether an object was given this key. One that a type filled in does not count.
func (v *value) has(name string) bool {
	return slices.ContainsFunc(v.members, func(m *member) bool {
		given, _ := m.name()
		return given == name && !m.filledIn
	})
}
