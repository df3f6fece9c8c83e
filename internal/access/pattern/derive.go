package pattern

import (
	"cmp"
	"slices"
	"unicode"
)

type step struct {
	from Set
	by   rune
}

// derive returns the derivative of s by c: the set of what follows c in those strings of s that start with c. Its
// result means nothing once the question is over its budget.
func (a *Algebra) derive(s Set, c rune) Set {
	a.work++
	n := a.nodes[s]
	switch {
	case s == Any:
		return Any
	case n.op == opConstant, a.isOverBudget():
		return None
	case n.op == opRange && n.lo <= c && c <= n.hi:
		return emptyString
	case n.op == opRange:
		return None
	case n.op == opConcat && a.nodes[n.x].op == opRange:
		return a.concat(a.derive(n.x, c), n.y)
	}
	rest, ok := a.derivatives[step{s, c}]
	if !ok {
		rest = a.deriveComposite(n, c)
		if !a.isOverBudget() {
			a.derivatives[step{s, c}] = rest
		}
	}
	return rest
}

func (a *Algebra) deriveComposite(n node, c rune) Set {
	switch n.op {
	case opConcat:
		rest := a.concat(a.derive(n.x, c), n.y)
		if a.nodes[n.x].nullable {
			return a.Union(rest, a.derive(n.y, c))
		}
		return rest
	case opRepeat:
		restOfFirst := a.derive(n.x, c)
		laterRepeats := a.repeat(n.x, max(n.lo-1, 0), max(n.hi-1, unbounded))
		return a.concat(restOfFirst, laterRepeats)
	case opNot:
		return a.not(a.derive(n.x, c))
	}
	rests := make([]Set, len(n.parts))
	for i, part := range n.parts {
		rests[i] = a.derive(part, c)
		if rests[i] == None && n.op == opIntersect {
			return None
		}
	}
	if n.op == opUnion {
		return a.Union(rests...)
	}
	return a.Intersect(rests...)
}

// span is a range of characters that all give the same derivative.
type span struct{ lo, hi rune }

// firsts lists the spans with which a string of s may start, in order. Its result means nothing once the question is
// over its budget.
func (a *Algebra) firsts(s Set) []span {
	n := a.nodes[s]
	switch {
	case n.op == opConstant, a.isOverBudget():
		return nil
	case n.op == opRepeat, n.op == opConcat && !a.nodes[n.x].nullable:
		return a.firsts(n.x)
	}
	spans, ok := a.spans[s]
	if ok {
		return spans
	}
	switch n.op {
	case opRange:
		spans = []span{{n.lo, n.hi}}
	case opConcat:
		spans = a.overlay([]Set{n.x, n.y}, 1)
	case opNot:
		spans = a.overlay([]Set{n.x, anyChar}, 1)
	case opUnion:
		spans = a.overlay(n.parts, 1)
	default:
		// Most names start with fixed text, and then the other parts need not be split.
		if at := slices.IndexFunc(n.parts, a.hasFixedStart); at >= 0 {
			return a.firsts(n.parts[at])
		}
		spans = a.overlay(n.parts, len(n.parts))
	}
	if !a.isOverBudget() {
		a.spans[s] = spans
	}
	return spans
}

// hasFixedStart reports a set that is written with one character first.
func (a *Algebra) hasFixedStart(s Set) bool {
	head := a.nodes[s]
	if head.op == opConcat {
		head = a.nodes[head.x]
	}
	return head.op == opRange && head.lo == head.hi
}

// overlay splits the first characters of the sets into spans, so that no span crosses the edge of a span of any set. It
// keeps the spans with which at least enough of the sets may start.
func (a *Algebra) overlay(sets []Set, enough int) []span {
	type edge struct{ at, change int32 }
	edges := make([]edge, 0, 32)
	for _, s := range sets {
		for _, first := range a.firsts(s) {
			edges = append(edges, edge{first.lo, 1}, edge{first.hi + 1, -1})
		}
	}
	a.work += len(edges) / 2
	if a.isOverBudget() {
		return nil
	}
	slices.SortFunc(edges, func(x, y edge) int { return cmp.Compare(x.at, y.at) })

	var spans []span
	depth := 0
	for i, e := range edges {
		depth += int(e.change)
		if depth >= enough && i+1 < len(edges) && edges[i+1].at > e.at {
			spans = append(spans, span{e.at, edges[i+1].at - 1})
		}
	}
	return spans
}

// readable lists characters from the best for an example to the worst. Surrogates, which no text can hold, are left out.
var readable = []span{{'a', 'z'}, {'0', '9'}, {'-', '.'}, {'_', '_'}, {'!', '~'}, {'¡', 0xD7FF}, {0xE000, unicode.MaxRune}, {0, '¡'}}

// samples picks a character from each span, the most readable first.
func samples(spans []span) []rune {
	picked := make([]rune, 0, len(spans))
	taken := make([]bool, len(spans))
	for _, liked := range readable {
		for i, s := range spans {
			if !taken[i] && s.lo <= liked.hi && liked.lo <= s.hi {
				taken[i] = true
				picked = append(picked, max(s.lo, liked.lo))
			}
		}
	}
	return picked
}
