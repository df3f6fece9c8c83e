package query

import (
	"encoding/json"
	"slices"

	"terraform-provider-kibana/internal/access/documents"
)

// AsApplied rewrites a stored query that Elasticsearch takes and validation does not, and says what it changed. For any other
// query, the change is "".
func AsApplied(stored string) (query, change string) {
	data, isWhole, err := documents.Applied(stored)
	clause, isObject := data.(map[string]any)
	if err != nil || !isObject {
		return stored, ""
	}
	refusals := slices.DeleteFunc(Check(clause), func(f Fault) bool { return f.Kind != Invalid && f.Kind != Refused })
	if len(refusals) == 1 && refusals[0].isMatchAll {
		return `{"match_all":{}}`, "has an empty bool and selects every document, so it is written as match_all"
	}
	text, err := json.Marshal(clause)
	if isWhole || err != nil {
		return stored, ""
	}
	return string(text), "has text after its JSON, or a key after its template. Elasticsearch ignores that, so it is left out"
}
