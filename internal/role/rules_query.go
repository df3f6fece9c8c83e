package role

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/jsontext"
	"terraform-provider-kibana/internal/shape"
	"terraform-provider-kibana/internal/suggest"
)

const (
	summaryQuery        = "Invalid query"
	summaryUnknownQuery = "Unknown query type"
)

var (
	singleFieldQueries = strings.Fields(`fuzzy match match_bool_prefix match_phrase match_phrase_prefix prefix range regexp term wildcard`)
	// forbiddenQueries read other documents, which Elasticsearch does not allow in a role.
	forbiddenQueries = strings.Fields(`has_child has_parent percolate`)
	// innerQueries are the keys under which a compound query holds others.
	innerQueries = map[string][]string{
		"bool":           {"filter", "must", "must_not", "should"},
		"boosting":       {"negative", "positive"},
		"constant_score": {"filter"},
		"function_score": {"query"},
	}
	knownQueries = slices.Concat(singleFieldQueries, slices.Collect(maps.Keys(innerQueries)), strings.Fields(`
		combined_fields dis_max distance_feature exists field_masking_span geo_bounding_box geo_distance geo_grid
		geo_polygon geo_shape ids intervals knn match_all match_none more_like_this multi_match nested parent_id pinned
		query_string rank_feature rule script script_score semantic shape simple_query_string span_containing
		span_field_masking span_first span_multi span_near span_not span_or span_term span_within sparse_vector terms
		terms_set text_expansion weighted_tokens wrapper`))
)

// checkQuery names keys but never values: a query may be sensitive.
func checkQuery(f *findings, query shape.Value) {
	if !query.IsSet() {
		return
	}
	if strings.TrimSpace(query.Text()) == "" {
		f.fail(query, summaryQuery, "It is empty. Kibana would drop it, and every document would be readable. Write a "+
			"query; if every document is meant to be readable, leave it out or set it to null.")
		return
	}
	clause, ok := parseObject(f, query, summaryQuery)
	// Elasticsearch fills a template in, and checks it, only at search time.
	if _, template := clause["template"]; ok && (!template || len(clause) > 1) {
		checkClause(f, query, clause)
	}
}

// parseObject reports an attribute that is not a JSON object.
func parseObject(f *findings, at shape.Value, summary string) (map[string]any, bool) {
	data, err := jsontext.Parse(at.Text())
	object, isObject := data.(map[string]any)
	switch {
	case err != nil:
		f.fail(at, summary, "It is not valid JSON (%s). Write it as jsonencode({ ... }).", err)
	case !isObject:
		f.fail(at, summary, "It is JSON, but not an object. Write it as jsonencode({ ... }).")
	}
	return object, err == nil && isObject
}

func checkClause(f *findings, query shape.Value, clause map[string]any) {
	if len(clause) != 1 {
		f.fail(query, summaryQuery, "A query is an object with exactly one clause, such as { term = { ... } }, and here is "+
			"one with %d. Join several with { bool = { filter = [ ... ] } }.", len(clause))
		return
	}
	kind := slices.Collect(maps.Keys(clause))[0]
	body, isObject := clause[kind].(map[string]any)
	switch {
	case kind == "query":
		f.fail(query, summaryQuery, `It is wrapped in "query", as in a search request. Give only what is inside.`)
	case !isObject:
		f.fail(query, summaryQuery, "The %q clause is not an object. To match a field, write { term = { FIELD = VALUE } }.", kind)
	case slices.Contains(forbiddenQueries, kind) || looksUp(kind, body):
		f.fail(query, summaryQuery, "Elasticsearch refuses this %q clause in a role, because it reads other documents. "+
			"Write the values into the query.", kind)
	case slices.Contains(singleFieldQueries, kind) && len(body) != 1:
		f.fail(query, summaryQuery, "A %q clause takes exactly one field, and here is one with %d. Join several clauses "+
			"with { bool = { filter = [ ... ] } }.", kind, len(body))
	case !slices.Contains(knownQueries, kind):
		f.warn(query, summaryUnknownQuery, "%q is not a known query. Elasticsearch will refuse it, unless it comes from "+
			"a plugin or is newer than this provider.%s", kind, suggest.Hint(kind, slices.Values(knownQueries)))
	}

	for _, key := range innerQueries[kind] {
		inner, isList := body[key].([]any)
		if !isList {
			inner = []any{body[key]}
		}
		for _, item := range inner {
			if clause, ok := item.(map[string]any); ok {
				checkClause(f, query, clause)
			}
		}
	}
}

// looksUp reports a clause that takes its terms or its shape from an index.
func looksUp(kind string, body map[string]any) bool {
	for _, value := range body {
		field, isObject := value.(map[string]any)
		if isObject && (kind == "terms" || (kind == "geo_shape" && field["indexed_shape"] != nil)) {
			return true
		}
	}
	return false
}
