package access

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// affixes are text that every name of a pattern starts with, and text that every one ends with.
type affixes struct{ prefix, suffix string }

// nearby finds the items whose names may overlap a pattern's, so that a role of many entries needs few searches.
type nearby[T any] struct {
	items   []T
	affixes []affixes
}

func newNearby[T any](items []T, of func(T) affixes) *nearby[T] {
	n := &nearby[T]{items: slices.Clone(items), affixes: make([]affixes, len(items))}
	slices.SortStableFunc(n.items, func(x, y T) int { return cmp.Compare(of(x).prefix, of(y).prefix) })
	for i, item := range n.items {
		n.affixes[i] = of(item)
	}
	return n
}

// find gives the items that may overlap and pass a test, and how many it looked at.
func (n *nearby[T]) find(want affixes, test func(T) bool) (found []T, looked int) {
	for i := range n.sharingPrefix(want.prefix) {
		looked++
		if n.affixes[i].sharesSuffix(want) && test(n.items[i]) {
			found = append(found, n.items[i])
		}
	}
	return found, looked
}

func (n *nearby[T]) hasAny(want affixes) bool {
	for i := range n.sharingPrefix(want.prefix) {
		if n.affixes[i].sharesSuffix(want) {
			return true
		}
	}
	return false
}

// sharingPrefix gives the positions of the items whose prefix starts with this one, or is a start of it.
func (n *nearby[T]) sharingPrefix(prefix string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for end := range len(prefix) + 1 {
			start := prefix[:end]
			fits := func(a affixes) bool {
				return a.prefix == start || (start == prefix && strings.HasPrefix(a.prefix, start))
			}
			i, _ := slices.BinarySearchFunc(n.affixes, start, func(a affixes, start string) int { return cmp.Compare(a.prefix, start) })
			for ; i < len(n.items) && fits(n.affixes[i]); i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

func (a affixes) sharesSuffix(other affixes) bool {
	return strings.HasSuffix(a.suffix, other.suffix) || strings.HasSuffix(other.suffix, a.suffix)
}

func literalStart(text string) string {
	return text[:strings.IndexAny(text+"*", `*?\/`)]
}

// MayOverlap is false only if no two of the patterns share a name. It reads their literal starts and parses nothing, so
// that the usual role, whose entries are for different indices, costs no comparison.
func MayOverlap(patterns []string) bool {
	starts := make([]string, len(patterns))
	for i, text := range patterns {
		starts[i] = literalStart(text)
	}
	slices.Sort(starts)
	for i := 1; i < len(starts); i++ {
		if strings.HasPrefix(starts[i], starts[i-1]) {
			return true
		}
	}
	return false
}
