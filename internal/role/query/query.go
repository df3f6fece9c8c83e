// Package query reads the form of the queries that limit a role's documents. A clause is free-form JSON.
package query

import (
	"slices"
	"strings"
)

// DeprecatedMustNot is another name of must_not, which Elasticsearch still takes.
const DeprecatedMustNot = "mustNot"

var (
	// InnerKeys are the keys under which a compound query holds others.
	InnerKeys = map[string][]string{
		"bool":           {"filter", "must", "must_not", DeprecatedMustNot, "should"},
		"boosting":       {"negative", "positive"},
		"constant_score": {"filter"},
		"dis_max":        {"queries"},
		"function_score": {"query"},
		"nested":         {"query"},
		"script_score":   {"query"},
	}
	// BoolKeys are all that a bool clause takes.
	BoolKeys = slices.Concat(InnerKeys["bool"], strings.Fields(`_name adjust_pure_negative boost minimum_should_match`))
)

// In reads a member of a compound query, which is one query or a list.
func In(member any) []any {
	if list, isList := member.([]any); isList || member == nil {
		return list
	}
	return []any{member}
}
