package keycheck

import (
	"slices"
)

// convert is what a type makes of a value. Where there is no object to convert, it gives one with the type's
// keys and no values, so that those are checked all the same.
func (e *evaluator) convert(v *value, t *constraint) *value {
	if t == nil || t.isPrimitive() {
		return v
	}
	return e.through(step{of: v, to: t}, func(v *value) *value {
		switch {
		case v.is(null):
			return anyOf(v, e.convert(nil, t))
		case t.name == "object":
			return e.convertObject(v, t)
		case v.is(checked):
			return anyOf(v, e.convert(nil, t))
		case t.name == "map":
			return e.convertMap(v, t)
		}
		return e.convertList(v, t)
	})
}

func (e *evaluator) convertList(v *value, t *constraint) *value {
	items := []*value{nil}
	result := &value{kind: list}
	switch {
	case v.isSequence() && len(v.items) > 0:
		items = v.items
		result = sequenceOf(nil, v.is(tuple))
	case v.is(hidden):
		items = []*value{v}
	}
	if t.name == "set" {
		result.kind = set
	}
	for i, item := range items {
		element := t.element
		if i < len(t.attributes) {
			element = t.attributes[i].of
		}
		result.items = append(result.items, e.convert(item, element))
	}
	return result
}

func (e *evaluator) convertMap(v *value, t *constraint) *value {
	if v.is(hidden) {
		return &value{kind: object, members: []*member{{key: v, value: e.convert(v, t.element), presence: sometimes}}}
	}
	if !v.is(object) || len(v.members) == 0 {
		return &value{kind: object, members: []*member{{value: e.convert(nil, t.element), presence: sometimes}}}
	}
	result := &value{kind: object, tentative: v.tentative, extras: v.extras}
	for _, m := range v.members {
		converted := *m
		converted.value = e.convert(m.value, t.element)
		result.members = append(result.members, &converted)
	}
	return result
}

func (e *evaluator) convertObject(v *value, t *constraint) *value {
	e.spend(3 * len(t.attributes))
	result := &value{kind: object, tentative: !v.is(object) || v.tentative, extras: &extras{open: v.extrasOrZero().open}}
	var given []*member
	if v.is(object) {
		given = v.members
		result.dropped = slices.Clone(v.extrasOrZero().dropped)
	} else if v.is(hidden) {
		result.open = v
	}
	byName := map[string][]*member{}
	var unnamed []*value
	for _, m := range given {
		if name, named := m.name(); named {
			byName[name] = append(byName[name], m)
			continue
		}
		unnamed = append(unnamed, m.value)
		if m.hasComputedKey() {
			result.open = &value{kind: hidden, text: "a computed key", at: m.at}
		}
	}
	if v.isOpaque() {
		unnamed = append(unnamed, v)
	}
	for _, a := range t.attributes {
		converted := e.convertAttribute(a, byName[a.name], anyOf(unnamed...), v == nil)
		result.members = append(result.members, converted)
		delete(byName, a.name)
	}
	for _, m := range given {
		name, named := m.name()
		isUndeclared := named && byName[name] != nil
		if isUndeclared && !m.filledIn && m.presence != filtered {
			lost := *m
			lost.droppedBy = t.owner
			result.dropped = append(result.dropped, &lost)
		}
	}
	e.markLosses(result)
	return result
}

// convertAttribute builds one attribute of a converted object, from the given members of that name and from any other value
// that may end up in it. With typeOnly there is no object, so an attribute without a default is nothing, and not null.
func (e *evaluator) convertAttribute(a attribute, given []*member, other *value, typeOnly bool) *member {
	result := &member{key: textOf(a.name), at: a.at, declared: a.at, filledIn: a.optional}
	options := []*value{other}
	for _, m := range given {
		options = append(options, m.value)
		if !m.filledIn {
			result.at = m.at
			result.filledIn = false
		}
	}
	found := anyOf(options...)
	mayTakeDefault := !a.fallback.is(null) && !found.isSure()
	isLeftOut := found == nil && !typeOnly
	if mayTakeDefault || isLeftOut {
		found = anyOf(found, a.fallback)
	}
	result.value = e.convert(found, a.of)
	return result
}
