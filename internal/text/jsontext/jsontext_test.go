package jsontext

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParseKeepsNumbers(t *testing.T) {
	got, err := Parse(" {\"a\": [1.0, 9007199254740993, null, true, \"b\"], \"c\": {}}\r\n")
	want := map[string]any{"a": []any{json.Number("1.0"), json.Number("9007199254740993"), nil, true, "b"}, "c": map[string]any{}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v (-want +got):\n%s", err, diff)
	}
}

func TestParseRefusals(t *testing.T) {
	for text, want := range map[string]string{
		" ":                     "empty",
		`{"a": [1`:              "ends before",
		`{"a": "b`:              "ends before",
		`{} {}`:                 "more text",
		`{"a": 1,}`:             "invalid character",
		`[1,]`:                  "invalid character",
		`{1: 2}`:                "invalid character",
		`{"a": 1]`:              "invalid character",
		`]`:                     "invalid character",
		"{\"a\": 1,\n\"a\": 1}": `line 2: the key "a" is given twice`,
	} {
		if got, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v, want an error with %q", text, got, err, want)
		}
	}
}
