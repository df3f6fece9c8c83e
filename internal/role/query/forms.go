package query

import (
	"maps"
	"slices"
	"strings"
)

// form describes the parameters that one kind of clause takes. Each string is a list of names, separated by spaces.
type form struct {
	// perField is set for a clause of the shape {FIELD: {PARAMETERS}}. If it has a value, {FIELD: VALUE} is short for that.
	perField bool
	// value names the parameter that must hold one string, number or boolean, and any other name for it.
	value string
	// one names the parameters that hold a single query, and several those that hold a query or a list of queries.
	one, several string
	required     string
	// others are the remaining parameters, but for boost and _name. "..." allows any.
	others string
	// doubted are those that Elasticsearch 7 refuses. That is not known of later releases.
	doubted string
	// isBare is set for a clause that takes neither boost nor _name.
	isBare bool
}

const (
	fuzzyMatch       = "analyzer fuzziness fuzzy_rewrite fuzzy_transpositions max_expansions minimum_should_match operator prefix_length "
	matching         = fuzzyMatch + "auto_generate_synonyms_phrase_query lenient zero_terms_query "
	removedFromRange = "from to include_lower include_upper "
	searchText       = "analyze_wildcard analyzer auto_generate_synonyms_phrase_query default_operator fields fuzzy_max_expansions " +
		"fuzzy_prefix_length fuzzy_transpositions lenient minimum_should_match quote_field_suffix "
	// deprecatedMustNot is another name of must_not, which Elasticsearch still takes.
	deprecatedMustNot = "mustNot"
)

// forms has the clauses that roles use. The parameters are those that Elasticsearch's query builders parse.
var forms = map[string]form{
	"term":     {perField: true, value: "value term", others: "case_insensitive"},
	"prefix":   {perField: true, value: "value", others: "case_insensitive rewrite"},
	"wildcard": {perField: true, value: "value wildcard", others: "case_insensitive rewrite"},
	"regexp":   {perField: true, value: "value", others: "case_insensitive flags flags_value max_determinized_states rewrite"},
	"fuzzy": {perField: true, value: "value term", others: "fuzziness max_expansions prefix_length rewrite transpositions",
		doubted: "fuzzy_rewrite fuzzy_transpositions"},
	"match":               {perField: true, value: "query", others: matching},
	"match_bool_prefix":   {perField: true, value: "query", others: fuzzyMatch},
	"match_phrase":        {perField: true, value: "query", others: "analyzer slop zero_terms_query"},
	"match_phrase_prefix": {perField: true, value: "query", others: "analyzer max_expansions slop zero_terms_query"},
	"range":               {perField: true, others: removedFromRange + "format gt gte lt lte relation time_zone"},

	"exists":              {value: "field"},
	"ids":                 {others: "values"},
	"kql":                 {value: "query", others: "case_insensitive default_field time_zone"},
	"match_all":           {},
	"match_none":          {},
	"multi_match":         {value: "query", others: matching + "fields slop tie_breaker type"},
	"simple_query_string": {value: "query", others: searchText + "flags type"},
	"query_string": {value: "query", others: searchText + "allow_leading_wildcard default_field enable_position_increments escape " +
		"fuzziness fuzzy_rewrite max_determinized_states phrase_slop quote_analyzer rewrite tie_breaker time_zone type"},
	"script":  {required: "script", others: "script"},
	"wrapper": {value: "query", isBare: true},

	"bool":           {several: "filter must must_not " + deprecatedMustNot + " should", others: "adjust_pure_negative minimum_should_match"},
	"boosting":       {one: "negative positive", required: "negative negative_boost positive", others: "negative_boost"},
	"constant_score": {one: "filter", required: "filter"},
	"dis_max":        {several: "queries", required: "queries", others: "tie_breaker"},
	"function_score": {one: "query", others: "..."},
	"knn":            {several: "filter", others: "..."},
	"nested":         {one: "query", required: "path query", others: "ignore_unmapped inner_hits path score_mode"},
	"script_score":   {one: "query", others: "..."},
}

var (
	// forbidden are the clauses that read other documents, which Elasticsearch does not allow in a role.
	forbidden = strings.Fields("has_child has_parent percolate")
	// known lists every kind of clause: those in forms, and those whose parameters are not checked.
	known = slices.Concat(slices.Sorted(maps.Keys(forms)), strings.Fields(`
		combined_fields distance_feature field_masking_span geo_bounding_box geo_distance geo_grid geo_polygon geo_shape
		intervals more_like_this parent_id pinned rank_feature rule rule_query semantic shape span_containing span_field_masking
		span_first span_multi span_near span_not span_or span_term span_within sparse_vector terms terms_set text_expansion
		weighted_tokens`))
)

// innerKeys are the parameters under which the clause holds other queries.
func (f form) innerKeys() []string {
	return strings.Fields(f.one + " " + f.several)
}

func (f form) parameters() []string {
	own := strings.Fields(strings.Join([]string{f.value, f.one, f.several, f.others}, " "))
	if f.isBare {
		return own
	}
	return append(own, "boost", "_name")
}

func (f form) takes(parameter string) bool {
	return f.others == "..." || slices.Contains(f.parameters(), parameter)
}
