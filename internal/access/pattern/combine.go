package pattern

import (
	"encoding/binary"
	"slices"
)

// Minus has the strings of x that y lacks.
func (a *Algebra) Minus(x, y Set) Set {
	return a.Intersect(x, a.not(y))
}

// Union has the strings that any of the sets has.
func (a *Algebra) Union(sets ...Set) Set {
	return a.combine(opUnion, None, Any, sets)
}

// Intersect has the strings that all of the sets have.
func (a *Algebra) Intersect(sets ...Set) Set {
	return a.combine(opIntersect, Any, None, sets)
}

func (a *Algebra) combine(op operator, neutral, absorbing Set, sets []Set) Set {
	parts := make([]Set, 0, len(sets))
	for _, s := range sets {
		switch {
		case s == absorbing:
			return absorbing
		case a.nodes[s].op == op:
			parts = append(parts, a.nodes[s].parts...)
		case s != neutral:
			parts = append(parts, s)
		}
	}
	a.work += len(parts)
	slices.Sort(parts)
	parts = slices.Compact(parts)
	if op == opIntersect {
		parts = a.withoutAbsorbed(parts)
	}
	switch {
	case len(parts) == 0:
		return neutral
	case len(parts) == 1:
		return parts[0]
	case op == opIntersect && a.contradict(parts):
		return None
	}

	n := node{term: term{op: op}, parts: parts, nullable: op == opIntersect}
	name := append(make([]byte, 0, 64), byte(op))
	for _, part := range parts {
		name = binary.AppendUvarint(name, uint64(part))
		n.opaque = n.opaque || a.nodes[part].opaque
		if a.nodes[part].nullable == (op == opUnion) {
			n.nullable = op == opUnion
		}
	}
	return a.internNamed(name, n)
}

// withoutAbsorbed simplifies the parts of an intersection by the rule that x & (x | y) is x.
func (a *Algebra) withoutAbsorbed(parts []Set) []Set {
	for i := len(parts) - 1; i >= 0; i-- {
		union := a.nodes[parts[i]]
		if union.op != opUnion {
			continue
		}
		a.work += len(parts) / 4
		if slices.ContainsFunc(parts, func(part Set) bool { return includes(union.parts, []Set{part}) }) {
			parts = slices.Delete(parts, i, i+1)
		}
	}
	return parts
}

// contradict reports whether the parts of an intersection include both a set and its complement, which makes it empty.
// This shows without a search that a pattern is within itself, however complex it is.
func (a *Algebra) contradict(parts []Set) bool {
	for _, negation := range parts {
		if a.nodes[negation].op != opNot {
			continue
		}
		a.work += len(parts) / 4
		excluded := a.operands(a.nodes[negation].x, opUnion)
		for _, part := range parts {
			if includes(excluded, a.operands(part, opUnion)) {
				return true
			}
		}
		if includes(parts, a.operands(a.nodes[negation].x, opIntersect)) {
			return true
		}
	}
	return false
}

func (a *Algebra) operands(s Set, op operator) []Set {
	if a.nodes[s].op == op {
		return a.nodes[s].parts
	}
	return []Set{s}
}

func includes(sorted, wanted []Set) bool {
	for _, s := range wanted {
		if _, found := slices.BinarySearch(sorted, s); !found {
			return false
		}
	}
	return true
}
