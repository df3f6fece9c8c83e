package rules

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/role/query"
	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/suggest"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/shape"
)

const (
	summaryQuery        = "Invalid query"
	summaryUnknownQuery = "Unknown query type"
	summaryLooseQuery   = "Part of the query restricts nothing"
)

var (
	singleFieldQueries = strings.Fields(`fuzzy match match_bool_prefix match_phrase match_phrase_prefix prefix range regexp term wildcard`)
	// forbiddenQueries read other documents, which Elasticsearch does not allow in a role.
	forbiddenQueries = strings.Fields(`has_child has_parent percolate`)
	rangeBounds      = strings.Fields(`from gt gte lt lte to`)
	knownQueries     = slices.Concat(singleFieldQueries, slices.Collect(maps.Keys(query.InnerKeys)), strings.Fields(`
		combined_fields distance_feature exists field_masking_span geo_bounding_box geo_distance geo_grid
		geo_polygon geo_shape ids intervals knn match_all match_none more_like_this multi_match parent_id pinned
		query_string rank_feature rule script semantic shape simple_query_string span_containing
		span_field_masking span_first span_multi span_near span_not span_or span_term span_within sparse_vector terms
		terms_set text_expansion weighted_tokens wrapper`))
)

// checkQuery names keys but never values: a query may be sensitive.
func checkQuery(f *finding.List, at shape.Value) {
	if !at.IsSet() {
		return
	}
	if strings.TrimSpace(at.Text()) == "" {
		f.Fail(at, summaryQuery, "It is empty. Kibana would drop it, and every document would be readable. Write a "+
			"query; if every document is meant to be readable, leave it out or set it to null.")
		return
	}
	data, err := jsontext.ParseCommented(at.Text())
	clause, ok := asObject(f, at, summaryQuery, data, err)
	// Elasticsearch fills a template in, and checks it, only at search time.
	if _, template := clause["template"]; ok && (!template || len(clause) > 1) {
		checkClause(f, at, clause)
		checkEmptyBools(f, at, clause)
	}
}

// parseObject reports an attribute that is not a JSON object.
func parseObject(f *finding.List, at shape.Value, summary string) (map[string]any, bool) {
	data, err := jsontext.Parse(at.Text())
	return asObject(f, at, summary, data, err)
}

func asObject(f *finding.List, at shape.Value, summary string, data any, err error) (map[string]any, bool) {
	object, isObject := data.(map[string]any)
	switch {
	case err != nil:
		f.Fail(at, summary, "It is not valid JSON (%s). Write it as jsonencode({ ... }).", err)
	case !isObject:
		f.Fail(at, summary, "It is JSON, but not an object. Write it as jsonencode({ ... }).")
	}
	return object, err == nil && isObject
}

func checkClause(f *finding.List, at shape.Value, clause map[string]any) {
	if len(clause) != 1 {
		f.Fail(at, summaryQuery, "A query is an object with exactly one clause, such as { term = { ... } }, and here is "+
			"one with %d. Join several with { bool = { filter = [ ... ] } }.", len(clause))
		return
	}
	kind := slices.Collect(maps.Keys(clause))[0]
	body, isObject := clause[kind].(map[string]any)
	switch {
	case kind == "query":
		f.Fail(at, summaryQuery, `It is wrapped in "query", as in a search request. Give only what is inside.`)
	case !isObject:
		f.Fail(at, summaryQuery, "The %q clause is not an object. To match a field, write { term = { FIELD = VALUE } }.", kind)
	case slices.Contains(forbiddenQueries, kind) || looksUp(kind, body):
		f.Fail(at, summaryQuery, "Elasticsearch refuses this %q clause in a role, because it reads other documents. "+
			"Write the values into the query.", kind)
	case slices.Contains(singleFieldQueries, kind) && len(body) != 1:
		f.Fail(at, summaryQuery, "A %q clause takes exactly one field, and here is one with %d. Join several clauses "+
			"with { bool = { filter = [ ... ] } }.", kind, len(body))
	case kind == "bool":
		checkBool(f, at, body)
	case kind == "range":
		checkRange(f, at, body)
	case kind == "terms":
		checkTerms(f, at, body)
	case !slices.Contains(knownQueries, kind):
		f.Warn(at, summaryUnknownQuery, "%q is not a known query. Elasticsearch will refuse it, unless it comes from "+
			"a plugin or is newer than this provider.%s", kind, suggest.Hint(kind, slices.Values(knownQueries)))
	}

	for _, key := range query.InnerKeys[kind] {
		if value, written := body[key]; written && value == nil {
			f.Warn(at, summaryLooseQuery, "The %s of a %q clause is null, which Elasticsearch ignores or refuses. Give "+
				"it a query, or remove it.", key, kind)
		}
		for _, item := range query.In(body[key]) {
			if clause, ok := item.(map[string]any); ok {
				checkClause(f, at, clause)
			} else {
				f.Fail(at, summaryQuery, "The %s of a %q clause holds something that is not a query. Each must be an "+
					"object, such as { term = { ... } }.", key, kind)
			}
		}
	}
}

func checkBool(f *finding.List, at shape.Value, body map[string]any) {
	for _, key := range slices.Sorted(maps.Keys(body)) {
		if !slices.Contains(query.BoolKeys, key) {
			hint := strings.Replace(suggest.Hint(key, slices.Values(query.BoolKeys)), query.DeprecatedMustNot, "must_not", 1)
			f.Fail(at, summaryQuery, `A "bool" clause has no key %q; its queries go under filter, must, must_not or `+
				"should.%s", key, hint)
			return
		}
	}
	// Beside must or filter, should is optional anyway. Kibana's own queries have all four keys, empty or not.
	if body["should"] != nil && len(query.In(body["should"])) == 0 && body["must"] == nil && body["filter"] == nil && !query.IsEmptyBool(body) {
		f.Warn(at, summaryLooseQuery, `The should of a "bool" clause is empty, so the clause matches every document `+
			"but those of its must_not. Write { match_none = {} } for that case, or remove should.")
	}
}

func checkRange(f *finding.List, at shape.Value, body map[string]any) {
	for _, value := range body {
		bounds, isObject := value.(map[string]any)
		if !isObject {
			f.Fail(at, summaryQuery, `The field of a "range" clause takes an object, such as { gte = 1 }.`)
		} else if !slices.ContainsFunc(rangeBounds, func(key string) bool { return bounds[key] != nil }) {
			f.Warn(at, summaryLooseQuery, `A "range" clause has no bound, so it matches every document that has the `+
				"field. Give it gt, gte, lt or lte, or write an exists clause.")
		}
	}
}

func checkTerms(f *finding.List, at shape.Value, body map[string]any) {
	fields, lists := 0, 0
	for key, value := range body {
		if _, isList := value.([]any); isList {
			fields, lists = fields+1, lists+1
		} else if key != "boost" && key != "_name" {
			fields++
		}
	}
	if fields != 1 || lists != 1 {
		f.Fail(at, summaryQuery, `A "terms" clause takes exactly one field, with a list: { terms = { FIELD = [ ... ] } }.`)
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

// checkEmptyBools finds what a `for` over an empty list leaves behind.
func checkEmptyBools(f *finding.List, at shape.Value, clause map[string]any) {
	const advice = "If its list can be empty, write { match_none = {} } for that case, or { match_all = {} } if that is meant."
	switch {
	case !query.HoldsEmptyBool(clause):
	case query.SelectsEveryDocument(clause):
		f.Fail(at, summaryQuery, `A "bool" clause holds no query, so it matches every document, and so does the whole query. `+advice)
	default:
		f.Warn(at, summaryLooseQuery, `A "bool" clause holds no query, so it matches every document. The rest of the query `+
			"still applies. "+advice)
	}
}
