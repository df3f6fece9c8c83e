package kibanasim

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// singleFieldQueries name exactly one field.
	singleFieldQueries = strings.Fields(`
		fuzzy intervals match match_bool_prefix match_phrase match_phrase_prefix prefix range regexp span_term
		term terms_set wildcard`)

	// otherQueries are known to Elasticsearch. It also knows percolate, has_child and has_parent, but not in a role.
	otherQueries = strings.Fields(`
		combined_fields distance_feature exists field_masking_span geo_bounding_box geo_distance geo_grid
		geo_polygon ids knn match_all match_none more_like_this multi_match parent_id pinned query_string
		rank_feature rule script semantic shape simple_query_string span_containing span_field_masking span_first
		span_multi span_near span_not span_or span_within sparse_vector text_expansion weighted_tokens wrapper`)

	// compoundQueries maps a query to those of its keys that hold further queries.
	compoundQueries = map[string][]string{
		"bool":           {"must", "filter", "should", "must_not", "mustNot"},
		"boosting":       {"positive", "negative"},
		"constant_score": {"filter"},
		"dis_max":        {"queries"},
		"function_score": {"query"},
		"nested":         {"query"},
		"script_score":   {"query"},
	}
	boolOptions = []string{"minimum_should_match", "adjust_pure_negative", "boost", "_name"}
)

// queryProblem names the first local entry whose query Elasticsearch refuses. An empty one is dropped, not refused.
func queryProblem(p *profile, indices []indexEntry) string {
	for i, entry := range indices {
		if entry.Query != "" && !isRoleQuery(p, string(entry.Query)) {
			return fmt.Sprintf("failed to parse field 'query' for indices [%s] at index privilege [%d] of role descriptor",
				strings.Join(entry.Names, ","), i)
		}
	}
	return ""
}

// isRoleQuery accepts any template, whose mistakes show only at search time.
func isRoleQuery(p *profile, source string) bool {
	// It reads the first value alone, and refuses a repeated key.
	var first json.RawMessage
	if json.NewDecoder(strings.NewReader(withoutComments(source))).Decode(&first) != nil {
		return false
	}
	value, err := parseJSON(first)
	if countKeys(first) != countKeys(encode(value)) {
		return false
	}
	if members, ok := value.(object); ok && len(members) > 0 && members[0].key == "template" {
		return true
	}
	return err == nil && isQuery(p, value)
}

var stringOrKey = regexp.MustCompile(`"(?:[^"\\]|\\.)*"(?:\s*:)?`)

func countKeys(text []byte) int {
	return len(slices.DeleteFunc(stringOrKey.FindAll(text, -1), func(found []byte) bool { return found[len(found)-1] != ':' }))
}

var stringOrComment = regexp.MustCompile(`(?s)"(?:[^"\\]|\\.)*"|/\*.*?\*/|//[^\r\n]*`)

// withoutComments is how Elasticsearch reads JSON.
func withoutComments(source string) string {
	return stringOrComment.ReplaceAllStringFunc(source, func(found string) string {
		if found[0] == '"' {
			return found
		}
		return " "
	})
}

func isQuery(p *profile, value any) bool {
	clause, _ := value.(object)
	if len(clause) != 1 {
		return false
	}
	kind := clause[0].key
	body, ok := clause[0].value.(object)
	switch {
	case !ok || !hasRequiredKeys(kind, body):
		return false
	case compoundQueries[kind] != nil:
		return isCompoundQuery(p, kind, body)
	case kind == "terms":
		return isTermsQuery(body)
	case kind == "geo_shape":
		return !slices.ContainsFunc(body, hasIndexedShape)
	case slices.Contains(singleFieldQueries, kind):
		return len(body) == 1 && isFieldQuery(p, kind, body[0])
	}
	return slices.Contains(otherQueries, kind) && hasOnlyItsKeys(kind, body)
}

func isCompoundQuery(p *profile, kind string, body object) bool {
	for _, m := range body {
		if !slices.Contains(compoundQueries[kind], m.key) {
			if kind == "bool" && !slices.Contains(boolOptions, m.key) {
				return false
			}
			continue
		}
		inner, isList := m.value.([]any)
		if isList && kind != "bool" && kind != "dis_max" {
			return false
		}
		if !isList && (m.value != nil || kind != "bool") {
			inner = []any{m.value}
		}
		if slices.ContainsFunc(inner, func(query any) bool { return !isQuery(p, query) }) {
			return false
		}
	}
	return true
}

// isTermsQuery wants one field with a list. An object in its place is a lookup, which a role may not make.
func isTermsQuery(body object) bool {
	fields := slices.DeleteFunc(slices.Clone(body), func(m member) bool { return m.key == "boost" || m.key == "_name" })
	if len(fields) != 1 {
		return false
	}
	values, isList := fields[0].value.([]any)
	return isList && !slices.ContainsFunc(values, func(value any) bool { return !isLeaf(value) })
}

func hasIndexedShape(m member) bool {
	parameters, _ := m.value.(object)
	_, found := parameters.get("indexed_shape")
	return found
}
