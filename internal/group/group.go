// Package group sorts items into groups that share a key.
package group

// By gives the items that have each key. The groups come in the order in which their keys first appear, and each keeps
// the order of its items.
func By[T any, K comparable](items []T, keyOf func(T) K) (groups [][]T) {
	positions := map[K]int{}
	for _, item := range items {
		key := keyOf(item)
		at, isKnown := positions[key]
		if !isKnown {
			at = len(groups)
			positions[key] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], item)
	}
	return groups
}
