// Package suggest finds the name that a misspelled one was meant to be.
package suggest

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/agext/levenshtein"
)

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// Nearest returns the closest candidate, if any is close. Case and separators do not count.
func Nearest(given string, candidates iter.Seq[string]) (string, bool) {
	want := fold(given)
	nearest := ""
	// Two edits allow for swapped letters; longer names may be further off.
	least := max(2, len(want)/3) + 1
	for candidate := range candidates {
		folded := fold(candidate)
		if max(len(want)-len(folded), len(folded)-len(want)) > least {
			continue
		}
		distance := levenshtein.Distance(want, folded, nil)
		if distance < len(folded) && (distance < least || distance == least && candidate < nearest) {
			nearest, least = candidate, distance
		}
	}
	return nearest, nearest != ""
}

// Hint is ` Did you mean "NAME"?`, to follow a sentence, or empty if no candidate is close.
func Hint(given string, candidates iter.Seq[string]) string {
	if nearest, ok := Nearest(given, candidates); ok {
		return fmt.Sprintf(" Did you mean %q?", nearest)
	}
	return ""
}

// HintOrList is Hint, or if no key is close, a sentence that lists them all.
func HintOrList(given string, keys iter.Seq[string]) string {
	list := strings.Join(slices.Collect(keys), ", ")
	return cmp.Or(Hint(given, keys), " Known keys: "+list+".")
}

func fold(name string) string {
	return separators.Replace(strings.ToLower(name))
}
