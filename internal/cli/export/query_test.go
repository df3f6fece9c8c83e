package export_test

import (
	"strings"
	"testing"
)

func TestAQueryIsExportedAsElasticsearchAppliesIt(t *testing.T) {
	for query, want := range map[string]string{
		`{"term": {"a": 1}} and more`:                                        "term = { a = 1 }",
		`{"term": {"a": 1}}{"match_all": {}}`:                                "term = { a = 1 }",
		`{"bool": {"must": [], "filter": [], "should": [], "must_not": []}}`: "match_all = {}",
		`{"bool": {"must": null}} x`:                                         "match_all = {}",
		`/* c */ {"template": {"source": {"term": {"a": 1}}}, "b": null}`:    "source = { term = { a = 1 } }",
	} {
		got := exported(t, withQuery(query))
		code := strings.Join(strings.Fields(string(got.Code)), " ")
		if got.Exported != 1 || !strings.Contains(code, want) || len(got.Notes) != 1 || !strings.Contains(got.Notes[0], "indices[0].query") {
			t.Errorf("%s: want code with %q and a note, got the notes %q and:\n%s", query, want, got.Notes, got.Code)
		}
	}
	// Elasticsearch refuses these, so it applies no query.
	for _, query := range []string{`{"term": {"a": 1}, "b": null}`, `{"b": null, "template": {}}`, `{"template": null, "term": {"a": 1}}`, `{"bool": {"should": [{"bool": {}}, {"a": 1}]}}`} {
		if got := exported(t, withQuery(query)); got.Skipped != 1 {
			t.Errorf("%s: got\n%s", query, got.Code)
		}
	}
}

func TestQueriesThatElasticsearchTakesAreExported(t *testing.T) {
	for query, want := range map[string]string{
		`{"bool": {"mustNot": {"term": {"a": 1}}}}`:                "mustNot",
		`/* sales only */ {"term": {"a": 1}}`:                      "/* sales only */",
		`{"bool": {"filter": [{"bool": {}}, {"term": {"a": 1}}]}}`: "bool = {}",
	} {
		if got := exported(t, withQuery(query)); got.Exported != 1 || !strings.Contains(string(got.Code), want) {
			t.Errorf("%s: want code with %q, got the notes %q and:\n%s", query, want, got.Notes, got.Code)
		}
	}
}
