package keycheck

import (
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
)

// step is one operation on a value: taking a part of it, or converting it to a type. It is the key under which through
// remembers the result.
type step struct {
	of   *value
	name string
	// any is set for every element or member, whatever its name.
	any bool
	// isWritten is set for a name that stands in the code, and is not computed.
	isWritten bool
	to        *constraint
}

// through takes a step from each thing that a value may be. It remembers the result, so a value that many share is
// visited once.
func (e *evaluator) through(s step, take func(*value) *value) *value {
	v := s.of
	if v == nil {
		return take(nil)
	}
	if result, known := e.steps[s]; known {
		return result
	}
	e.spend(2 + len(v.items) + len(v.members))
	var result *value
	if !v.isIndirect() {
		result = take(v)
	} else {
		result = &value{kind: choice, from: v.from}
		for _, option := range v.items {
			s.of = option
			if part := e.through(s, take); part != nil {
				result.items = append(result.items, part)
			}
		}
		s.of = v
		if v.is(derived) && len(result.items) == 1 {
			result.kind = derived
		}
	}
	e.steps[s] = result
	return result
}

// options lists each thing that the values may be, and what the choices between them were made from.
func (e *evaluator) options(values ...*value) (options, from []*value) {
	if isOne := len(values) == 1 && values[0] != nil; isOne && !values[0].isIndirect() {
		return values[:1:1], nil
	}
	seen := map[*value]bool{nil: true}
	for queue := slices.Clone(values); len(queue) > 0; queue = queue[1:] {
		e.spend(1)
		switch v := queue[0]; {
		case seen[v]:
		case v.isIndirect():
			seen[v] = true
			queue = append(queue, v.items...)
			from = append(from, v.from...)
			e.spend(len(v.from))
		default:
			seen[v] = true
			options = append(options, v)
		}
	}
	return options, from
}

// element is any element of a list, or any member of an object.
func (e *evaluator) element(v *value) *value {
	return e.through(step{of: v, any: true}, func(v *value) *value {
		if v == nil || v.isOpaque() {
			return v
		}
		anyPart := anyOf(v.parts()...)
		return perhaps(anyPart)
	})
}

// index is v[key], where expr is the key's code.
func (e *evaluator) index(v, key *value, expr hclsyntax.Expression) *value {
	if name, known := key.constantText(); known {
		_, isWritten := source.LiteralKey(expr)
		return e.take(v, name, isWritten)
	}
	return e.element(v)
}

// get is v[name], for a name or an index that is written out.
func (e *evaluator) get(v *value, name string) *value { return e.take(v, name, true) }

// take is v[name]. It leaves a miss only if the name is written in the code. A computed name usually reads a lookup table,
// whose keys may be alike on purpose.
func (e *evaluator) take(v *value, name string, isWritten bool) *value {
	if v.is(object) {
		return e.attribute(v, name, isWritten)
	}
	return e.through(step{of: v, name: name, isWritten: isWritten}, func(v *value) *value {
		position, err := strconv.Atoi(name)
		isWrittenWord := isWritten && err != nil
		switch {
		case v.is(hidden) && isWrittenWord:
			return hiddenMember(v, name)
		case v.isOpaque():
			return v
		case v.is(object):
			return e.attribute(v, name, isWritten)
		case !v.isSequence() || err != nil:
		case !v.is(tuple):
			return e.element(v)
		case position >= 0 && position < len(v.items):
			return v.items[position]
		}
		return nil
	})
}

func (e *evaluator) attribute(v *value, name string, isWritten bool) *value {
	var found []*value
	sure := false
	for _, m := range e.candidates(v, name) {
		e.spend(1)
		given, known := m.name()
		if known && given != name {
			continue
		}
		if known {
			e.used[origin{m.at, name}] = true
			e.used[origin{m.declared, name}] = true
		}
		found = append(found, m.value)
		if known && m.presence == always {
			sure = true
		}
	}
	if sure {
		return anyOf(found...)
	}
	result := perhaps(anyOf(found...))
	if !isWritten && !isRestriction(name) {
		return result
	}
	return result.madeFrom(e.nearMisses(v, name)...)
}

// candidates are the members of an object that may have this name. A large object is indexed by name, and in the index a
// single member stands for all those whose names are not known.
func (e *evaluator) candidates(v *value, name string) []*member {
	if len(v.members) <= 8 {
		return v.members
	}
	byName := e.indexes[v]
	if byName == nil {
		e.spend(len(v.members))
		byName = map[string][]*member{}
		var unnamed []*value
		for _, m := range v.members {
			if given, known := m.name(); known {
				byName["."+given] = append(byName["."+given], m)
			} else {
				unnamed = append(unnamed, m.value)
			}
		}
		byName[""] = []*member{{value: anyOf(unnamed...)}}
		e.indexes[v] = byName
	}
	return slices.Concat(byName["."+name], byName[""])
}
