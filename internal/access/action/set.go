// Package action knows which actions each privilege of Elasticsearch and of Kibana allows.
package action

// Set is a set of numbered actions, or of kinds of actions that no privilege tells apart. Only Add changes one.
type Set []uint64

// Add puts in the action with that number.
func (s *Set) Add(number int) {
	for len(*s) <= number/64 {
		*s = append(*s, 0)
	}
	(*s)[number/64] |= 1 << (number % 64)
}

func (s Set) word(i int) uint64 {
	if i < len(s) {
		return s[i]
	}
	return 0
}

// Union has the actions of either set.
func (s Set) Union(other Set) Set {
	union := make(Set, max(len(s), len(other)))
	for i := range union {
		union[i] = s.word(i) | other.word(i)
	}
	return union
}

// Minus has the actions of s that other lacks.
func (s Set) Minus(other Set) Set {
	rest := make(Set, len(s))
	for i := range rest {
		rest[i] = s[i] &^ other.word(i)
	}
	return rest
}

// Intersect has the actions of both sets.
func (s Set) Intersect(other Set) Set {
	return s.Minus(s.Minus(other))
}

// Meets reports whether the sets share an action.
func (s Set) Meets(other Set) bool {
	for i, word := range s {
		if word&other.word(i) != 0 {
			return true
		}
	}
	return false
}

// Within reports whether other has every action of s.
func (s Set) Within(other Set) bool {
	for i, word := range s {
		if word&^other.word(i) != 0 {
			return false
		}
	}
	return true
}

// IsEmpty reports a set with no action.
func (s Set) IsEmpty() bool {
	return s.Within(nil)
}
