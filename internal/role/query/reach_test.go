package query_test

import (
	"encoding/json"
	"testing"

	"terraform-provider-kibana/internal/role/query"
)

func TestSelectsEveryDocument(t *testing.T) {
	for text, want := range map[string]bool{
		`{"match_all": {"boost": 2}}`:                                               true,
		`{"bool": {"should": [{"term": {"a": 1}}, {"match_all": {}}]}}`:             true,
		`{"bool": {"must_not": {"match_none": {}}}}`:                                true,
		`{"bool": {"must_not": {"match_none": {}}, "adjust_pure_negative": false}}`: false,
		`{"bool": {"filter": [{"term": {"a": 1}}, {"match_all": {}}]}}`:             false,
		`{"template": {"source": {"match_all": {}}}}`:                               false,
	} {
		var clause any
		if err := json.Unmarshal([]byte(text), &clause); err != nil || query.SelectsEveryDocument(clause) != want {
			t.Errorf("%s: want %t (error %v)", text, want, err)
		}
	}
}
