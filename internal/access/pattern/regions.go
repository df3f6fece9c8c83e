package pattern

import (
	"encoding/binary"
	"slices"
)

// position is what is left of each set that can still match, after some text.
type position struct {
	indexes []int
	rests   []Set
}

// Regions divides the strings of within into regions, as a Venn diagram does: two strings are in one region if the same
// sets have them. Each region is given as the sorted indexes of those sets. It reports false if that is undecided.
func (a *Algebra) Regions(within Set, sets []Set) ([][]int, bool) {
	start := position{rests: append([]Set{within}, sets...)}
	for i, s := range start.rests {
		if a.nodes[s].opaque {
			return nil, false
		}
		start.indexes = append(start.indexes, i-1)
	}

	var regions [][]int
	defer a.begin(questionBudget)()
	queue := []position{start}
	seen := map[string]bool{}
	listed := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if a.nodes[at.rests[0]].nullable {
			members := a.members(at)
			if addKey(listed, members, nil) {
				regions = append(regions, members)
			}
		}
		for _, c := range samples(a.overlay(at.rests, 1)) {
			next := a.advance(at, c)
			if a.isOverBudget() {
				return nil, false
			}
			if len(next.rests) > 0 && addKey(seen, next.indexes, next.rests) {
				queue = append(queue, next)
			}
		}
	}
	slices.SortFunc(regions, slices.Compare)
	return regions, !a.isOverBudget()
}

func (a *Algebra) members(at position) []int {
	var members []int
	for i, rest := range at.rests {
		if i > 0 && a.nodes[rest].nullable {
			members = append(members, at.indexes[i])
		}
	}
	return members
}

// advance gives the position after one more character. It gives the zero position if no string of the first set, the
// one that Regions divides, continues with c.
func (a *Algebra) advance(at position, c rune) position {
	var next position
	for i, rest := range at.rests {
		rest = a.derive(rest, c)
		if rest != None {
			next.indexes = append(next.indexes, at.indexes[i])
			next.rests = append(next.rests, rest)
		} else if i == 0 {
			break
		}
	}
	return next
}

// addKey records the pair of lists in keys, and reports whether it was new.
func addKey(keys map[string]bool, indexes []int, sets []Set) bool {
	key := make([]byte, 0, 64)
	for _, i := range indexes {
		key = binary.AppendVarint(key, int64(i))
	}
	for _, s := range sets {
		key = binary.AppendVarint(key, int64(s))
	}
	if keys[string(key)] {
		return false
	}
	keys[string(key)] = true
	return true
}
