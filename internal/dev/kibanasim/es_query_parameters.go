package kibanasim

import (
	"slices"
	"strings"
)

// The parameters of queries are checked as far as a running Elasticsearch 9.5 was seen to check them.
var (
	requiredKeys = map[string][]string{
		"exists": {"field"}, "query_string": {"query"}, "simple_query_string": {"query"}, "multi_match": {"query"},
		"constant_score": {"filter"}, "dis_max": {"queries"}, "boosting": {"positive", "negative"}, "nested": {"path", "query"},
	}
	onlyKeys = map[string][]string{
		"match_all": {}, "match_none": {}, "exists": {"field"},
		"term":  {"value", "term", "case_insensitive"},
		"range": {"gt", "gte", "lt", "lte", "from", "to", "include_lower", "include_upper", "format", "relation", "time_zone"},
	}
)

func isLeaf(value any) bool {
	switch value.(type) {
	case string, float64, bool:
		return true
	}
	return false
}

func hasRequiredKeys(kind string, body object) bool {
	return !slices.ContainsFunc(requiredKeys[kind], func(key string) bool {
		value, _ := body.get(key)
		items, isList := value.([]any)
		return value == nil || (isList && len(items) == 0) || (kind == "exists" && (isList || value == ""))
	})
}

func hasOnlyItsKeys(kind string, body object) bool {
	keys, isChecked := onlyKeys[kind]
	return !isChecked || !slices.ContainsFunc(body, func(m member) bool { return m.key != "boost" && m.key != "_name" && !slices.Contains(keys, m.key) })
}

// isFieldQuery takes the one member of a query such as term, which is named for the field.
func isFieldQuery(p *profile, kind string, field member) bool {
	parameters, isObject := field.value.(object)
	if field.key == "" || !isObject {
		return field.key != "" && kind != "range" && isLeaf(field.value)
	}
	given := func(key string) any {
		value, _ := parameters.get(key)
		return value
	}
	boost, _ := given("boost").(float64)
	operator, _ := given("operator").(string)
	switch {
	case boost < 0, !hasOnlyItsKeys(kind, parameters), !slices.Contains([]string{"", "and", "or"}, strings.ToLower(operator)):
		return false
	case kind == "range":
		isRemoved := func(m member) bool {
			return slices.Contains([]string{"from", "to", "include_lower", "include_upper"}, m.key)
		}
		return !p.has(sinceRangeWithoutFrom) || !slices.ContainsFunc(parameters, isRemoved)
	}
	return kind != "term" || isLeaf(given("value")) || isLeaf(given("term"))
}
