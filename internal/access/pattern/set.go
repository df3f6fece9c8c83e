// Package pattern treats Elasticsearch's name patterns, wildcards and Lucene's regular expressions alike, as sets of
// strings. A question about them, such as whether one is within another, is answered with Brzozowski derivatives: the
// derivative of a set by a character is what may follow that character in the set's strings. A question that would go
// over the work budget is answered Undecided.
package pattern

import (
	"slices"
	"unicode"
)

// Set is a set of strings. Apart from the constants, it has a meaning only in the Algebra that made it.
type Set int32

// The sets that every Algebra has.
const (
	None Set = iota
	Any
	emptyString
	anyChar
)

type operator uint8

const (
	opConstant operator = iota
	opRange             // one character from lo to hi
	opConcat            // x then y, where x is no opConcat
	opRepeat            // x, from lo to hi times
	opNot               // whatever x lacks
	opUnion
	opIntersect
	opOpaque // a pattern whose meaning is not known
)

const unbounded = -1

type term struct {
	op     operator
	x, y   Set
	lo, hi int32
}

type node struct {
	term
	// parts are the sorted operands of a union or an intersection.
	parts []Set
	// nullable is set if the set has the empty string. It means nothing if opaque is set.
	nullable, opaque bool
}

// Algebra makes sets and answers questions about them. It keeps one Set for each expression, so that a search knows
// where it has been. It is not safe for concurrent use.
type Algebra struct {
	nodes       []node
	terms       map[term]Set
	named       map[string]Set
	derivatives map[step]Set
	spans       map[Set][]span
	results     map[Set]result
	parsed      map[string]parsed
	budget
}

// New returns an empty Algebra. That is cheap, so one can serve a single task and then be dropped with all that it
// remembers.
func New() *Algebra {
	a := &Algebra{
		nodes: make([]node, 0, 32), terms: make(map[term]Set, 32), named: map[string]Set{},
		derivatives: map[step]Set{}, spans: map[Set][]span{}, results: map[Set]result{}, parsed: map[string]parsed{},
	}
	// These four nodes are None, Any, emptyString and anyChar, and must be added in the order of those constants.
	a.add(node{})
	a.add(node{})
	a.add(node{nullable: true})
	a.between(0, unicode.MaxRune)
	a.nodes[Any] = node{term: term{op: opRepeat, x: anyChar, hi: unbounded}, nullable: true}
	a.terms[a.nodes[Any].term] = Any
	return a
}

func (a *Algebra) add(n node) Set {
	a.work += nodeCost
	a.nodes = append(a.nodes, n)
	return Set(len(a.nodes) - 1)
}

func (a *Algebra) intern(t term, nullable bool) Set {
	a.work++
	s, ok := a.terms[t]
	if !ok {
		s = a.add(node{term: t, nullable: nullable, opaque: a.nodes[t.x].opaque || a.nodes[t.y].opaque})
		a.terms[t] = s
	}
	return s
}

func (a *Algebra) internNamed(name []byte, n node) Set {
	s, ok := a.named[string(name)]
	if !ok {
		s = a.add(n)
		a.named[string(name)] = s
	}
	return s
}

// opaque makes the set for a pattern whose meaning is not known. All that is known of such a set is that it equals
// itself.
func (a *Algebra) opaque(text string) Set {
	return a.internNamed(append([]byte{byte(opOpaque)}, text...), node{term: term{op: opOpaque}, opaque: true})
}

func (a *Algebra) between(lo, hi rune) Set {
	return a.intern(term{op: opRange, lo: lo, hi: hi}, false)
}

// Literal is the set that has only text.
func (a *Algebra) Literal(text string) Set {
	s := emptyString
	for _, c := range slices.Backward([]rune(text)) {
		s = a.concat(a.between(c, c), s)
	}
	return s
}

// Concat has each string that is made of one from each set, in order.
func (a *Algebra) Concat(sets ...Set) Set {
	s := emptyString
	for _, next := range slices.Backward(sets) {
		s = a.concat(next, s)
	}
	return s
}

func (a *Algebra) concat(x, y Set) Set {
	first, second := a.nodes[x], a.nodes[y]
	switch {
	case x == None || y == None:
		return None
	case x == emptyString:
		return y
	case y == emptyString:
		return x
	case first.op == opConcat:
		return a.concat(first.x, a.concat(first.y, y))
	case x == Any && second.nullable && !second.opaque:
		return Any
	case x == Any && second.op == opConcat && second.x == Any:
		return y
	}
	return a.intern(term{op: opConcat, x: x, y: y}, first.nullable && second.nullable)
}

func (a *Algebra) repeat(x Set, least, most int32) Set {
	switch {
	case most == 0 || x == emptyString || (x == None && least == 0):
		return emptyString
	case x == None || x == Any || (least == 1 && most == 1):
		return x
	}
	return a.intern(term{op: opRepeat, x: x, lo: least, hi: most}, least == 0 || a.nodes[x].nullable)
}

func (a *Algebra) not(x Set) Set {
	switch n := a.nodes[x]; {
	case x == None:
		return Any
	case x == Any:
		return None
	case n.op == opNot:
		return n.x
	default:
		return a.intern(term{op: opNot, x: x}, !n.nullable)
	}
}
