package query

import (
	"slices"

	"terraform-provider-kibana/internal/access/documents"
)

// isEmptyBool is false with a misspelled key, which is reported as that.
func isEmptyBool(body map[string]any) bool {
	for key, member := range body {
		if !forms["bool"].takes(key) || (slices.Contains(forms["bool"].innerKeys(), key) && len(documents.ListOf(member)) > 0) {
			return false
		}
	}
	return true
}

func holdsEmptyBool(clause any) bool {
	kind, body := documents.Split(clause)
	return (kind == "bool" && isEmptyBool(body)) || slices.ContainsFunc(forms[kind].innerKeys(), func(key string) bool {
		return slices.ContainsFunc(documents.ListOf(body[key]), holdsEmptyBool)
	})
}

// should finds a should that selects nothing, or restricts nothing.
func (c *checker) should(body map[string]any) {
	has := func(key string) bool { return body[key] != nil }
	hasQueries := func(key string) bool { return len(documents.ListOf(body[key])) > 0 }
	switch {
	case hasQueries("should") && (hasQueries("must") || hasQueries("filter")) && !has("minimum_should_match"):
		c.add(Loose, `A "bool" clause has should beside must or filter. There should is optional, and restricts nothing. `+
			"Add minimum_should_match = 1, or remove should.")
	// Kibana's own queries have all four keys, empty or not.
	case has("should") && !hasQueries("should") && !has("must") && !has("filter") && !isEmptyBool(body):
		c.add(Loose, `The should of a "bool" clause is empty, so the clause matches every document but those of its must_not. `+
			"Write { match_none = {} } for that case, or remove should.")
	}
}
