package access

import (
	"cmp"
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
	// Two patterns can overlap only if the prefix of one starts with that of the other.
	for end := range len(want.prefix) + 1 {
		start := want.prefix[:end]
		fits := func(a affixes) bool {
			return a.prefix == start || (start == want.prefix && strings.HasPrefix(a.prefix, start))
		}
		i, _ := slices.BinarySearchFunc(n.affixes, start, func(a affixes, start string) int { return cmp.Compare(a.prefix, start) })
		for ; i < len(n.items) && fits(n.affixes[i]); i, looked = i+1, looked+1 {
			suffix := n.affixes[i].suffix
			if (strings.HasSuffix(suffix, want.suffix) || strings.HasSuffix(want.suffix, suffix)) && test(n.items[i]) {
				found = append(found, n.items[i])
			}
		}
	}
	return found, looked
}

// MayOverlap is false only if no two of the patterns share a name. It reads their literal starts and parses nothing, so
// that the usual role, whose entries are for different indices, costs no comparison.
func MayOverlap(patterns []string) bool {
	starts := make([]string, len(patterns))
	for i, text := range patterns {
		starts[i] = text[:strings.IndexAny(text+"*", `*?\/`)]
	}
	slices.Sort(starts)
	for i := 1; i < len(starts); i++ {
		if strings.HasPrefix(starts[i], starts[i-1]) {
			return true
		}
	}
	return false
}
