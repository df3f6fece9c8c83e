package query

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// reach is which documents a clause matches, as far as its form tells.
type reach int

const (
	noDocument reach = iota
	someDocuments
	everyDocument
)

// SelectsEveryDocument reports a clause whose form shows that it does.
func SelectsEveryDocument(clause any) bool {
	return reachOf(clause) == everyDocument
}

// split gives the kind "" for what is not a clause.
func split(value any) (kind string, body map[string]any) {
	clause, _ := value.(map[string]any)
	for kind, member := range clause {
		if body, isObject := member.(map[string]any); isObject && len(clause) == 1 {
			return kind, body
		}
	}
	return "", nil
}

// isEmptyBool is false with a misspelled key, which is reported as that.
func isEmptyBool(body map[string]any) bool {
	for key, member := range body {
		if !forms["bool"].takes(key) || (slices.Contains(forms["bool"].innerKeys(), key) && len(queriesIn(member)) > 0) {
			return false
		}
	}
	return true
}

func holdsEmptyBool(clause any) bool {
	kind, body := split(clause)
	return (kind == "bool" && isEmptyBool(body)) || slices.ContainsFunc(forms[kind].innerKeys(), func(key string) bool {
		return slices.ContainsFunc(queriesIn(body[key]), holdsEmptyBool)
	})
}

func reachOf(clause any) reach {
	kind, body := split(clause)
	switch kind {
	case "match_all":
		return everyDocument
	case "match_none":
		return noDocument
	case "bool":
		return reachOfBool(body)
	case "boosting":
		return reachOf(body["positive"])
	case "constant_score":
		return reachOf(body["filter"])
	case "dis_max":
		return reachOfAtLeast(1, queriesIn(body["queries"]))
	case "function_score", "script_score":
		if body["min_score"] == nil && body["query"] == nil && kind == "function_score" {
			return everyDocument
		}
		if body["min_score"] == nil {
			return reachOf(body["query"])
		}
	}
	return someDocuments
}

func reachOfBool(body map[string]any) reach {
	if isEmptyBool(body) {
		return everyDocument
	}
	// Without it, a bool that only excludes matches nothing.
	if body["adjust_pure_negative"] != nil && body["adjust_pure_negative"] != true {
		return someDocuments
	}
	required := slices.Concat(queriesIn(body["filter"]), queriesIn(body["must"]))
	excluded := slices.Concat(queriesIn(body["must_not"]), queriesIn(body[deprecatedMustNot]))
	optional := queriesIn(body["should"])
	needed := minimumShouldMatch(body["minimum_should_match"], len(optional))
	if len(required) == 0 && len(optional) > 0 {
		needed = max(needed, 1)
	}
	return min(reachOfAtLeast(len(required), required), everyDocument-reachOfAtLeast(1, excluded), reachOfAtLeast(needed, optional))
}

// reachOfAtLeast is the reach of matching that many of the clauses.
func reachOfAtLeast(needed int, clauses []any) reach {
	count := map[reach]int{}
	for _, clause := range clauses {
		count[reachOf(clause)]++
	}
	switch {
	case count[everyDocument] >= needed:
		return everyDocument
	case len(clauses)-count[noDocument] < needed:
		return noDocument
	}
	return someDocuments
}

// minimumShouldMatch reads a number or a percentage, where a negative one counts the clauses that may be missed.
// Any other form is taken to need them all.
func minimumShouldMatch(setting any, clauses int) int {
	if setting == nil {
		return 0
	}
	text, isPercentage := strings.CutSuffix(strings.TrimSpace(fmt.Sprint(setting)), "%")
	given, err := strconv.Atoi(text)
	if err != nil {
		return clauses
	}
	needed := given
	if isPercentage {
		needed = clauses * given / 100
	}
	if given < 0 {
		needed += clauses
	}
	return needed
}
