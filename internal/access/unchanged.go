package access

import (
	"fmt"
	"slices"
)

// unchangedIn gives a quick test for the permissions of a that b surely has too. It holds for a permission if b has, to
// the letter, every entry of a whose names may overlap it: further entries of b cannot take anything away. The test
// searches no pattern, so a part of a role that did not change is never undecided, however complex it is.
func unchangedIn(a, b *permissionSet) func(*permission) bool {
	if len(b.entries) == 0 {
		return func(*permission) bool { return false }
	}
	kept := map[string]bool{}
	for _, e := range b.entries {
		for _, w := range e.written {
			kept[w.key] = w.key != ""
		}
	}
	var changed []affixes
	for _, e := range a.entries {
		if len(e.written) == 0 || slices.ContainsFunc(e.written, func(w written) bool { return !kept[w.key] }) {
			for _, p := range e.patterns {
				changed = append(changed, p.affixes)
			}
		}
	}

	patterns, answers := newNearby(changed, func(a affixes) affixes { return a }), map[affixes]bool{}
	return func(p *permission) bool {
		isUnchanged, ok := answers[p.pattern.affixes]
		if !ok {
			isUnchanged = !patterns.hasAny(p.pattern.affixes)
			answers[p.pattern.affixes] = isUnchanged
		}
		return isUnchanged
	}
}

// keyOf is equal for entries that are spelled alike, and "" for one that is partly unknown.
func keyOf(w written) string {
	if w.unknownQuery || w.unknownFields || w.staysApart {
		return ""
	}
	return fmt.Sprintf("%q %q %q %q %q %t %t", w.Clusters, w.Names, w.Privileges, w.Query, w.FieldSecurity, w.AllowRestrictedIndices, w.mayBeIgnored)
}
