package jsontext

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func parseRelaxed(text string) (any, error) {
	reader := NewReader(text)
	value, err := reader.Value()
	if err != nil {
		return nil, err
	}
	return value, reader.End()
}

// wantValueOrError takes the value as compact JSON, or a part of the error.
func wantValueOrError(t *testing.T, read func(string) (any, error), text, want string) {
	t.Helper()
	value, err := read(text)
	if err != nil {
		if json.Valid([]byte(want)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %s", text, err, want)
		}
	} else if got, _ := json.Marshal(value); string(got) != want {
		t.Errorf("%.80q: got %s, want %s", text, got, want)
	}
}

func TestCommentsInBothDialects(t *testing.T) {
	for text, want := range map[string]string{
		"// a\n{/* \" */\"a\"/**/:1 // ]\r}/* b */": `{"a":1}`,
		`["// a", "/* b */", "# c", "\"//", ",]"]`:  `["// a","/* b */","# c","\"//",",]"]`,
		`[1/**/2]`:                        "invalid character",
		`[1 /*/ ]`:                        "line 1: the comment has no closing */",
		`[1] / 2`:                         "more text",
		"// a":                            "empty",
		"/*\n*/{\"a\": 1,\n//\n\"a\": 1}": `line 4: the key "a" is given twice`,
		`[,]`:                             "invalid character",
		`{,}`:                             "invalid character",
		`[1,,]`:                           "invalid character",
		`{"a":,}`:                         "invalid character",
		`{"a": [1`:                        "ends before",
		strings.Repeat("[", 101):          "deeper than 100",
	} {
		wantValueOrError(t, ParseCommented, text, want)
		wantValueOrError(t, parseRelaxed, text, want)
	}
}

func TestWhatOnlyTheConsoleAllows(t *testing.T) {
	for text, want := range map[string]string{
		"{\"a\": [1, /* b */ ], // c\n}":               `{"a":[1]}`,
		"[\u00a01\u00a0,\"\u00a0\"]":                   "[1,\"\u00a0\"]",
		"[1 # a\n]":                                    `[1]`,
		"[\"\"\"{\"a\":\r\n\"\\d\"} // b\"\"\", \"\"]": `["{\"a\":\n\"\\d\"} // b",""]`,
		"[\"\"\"\n\n\"\"\",\nx]":                       "line 4",
		"[\n\"\"\"a]":                                  `line 2: the string has no closing """`,
	} {
		wantValueOrError(t, parseRelaxed, text, want)
		if got, err := ParseCommented(text); err == nil {
			t.Errorf("%q: Elasticsearch refuses it, got %v", text, got)
		}
	}
}

// FuzzReader holds each dialect to the stricter one: what that reads, this reads alike.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{`{"a": [1.0, null, "\"//"]}`, "/* a */ [1, // b\n]", `{"q": """{"a"}""", } # c`, `-1e5`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		dialects := []func(string) (any, error){Parse, ParseCommented, parseRelaxed}
		for i, wider := range dialects[1:] {
			got, err := wider(text)
			want, narrowErr := dialects[i](text)
			if narrowErr == nil && (err != nil || !cmp.Equal(got, want)) {
				t.Fatalf("dialect %d gives %v, and the next %v, %v", i, want, got, err)
			}
			if i == 0 && narrowErr != nil && err == nil && !strings.Contains(text, "/") {
				t.Fatalf("text without a comment is read as %v, although %v", got, narrowErr)
			}
		}
	})
}
