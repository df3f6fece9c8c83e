package pattern

import (
	"encoding/json"
	"errors"
	"os"
	"testing"
)

// luceneAnswers were recorded from Lucene 9.9 and 10.4; the file says how.
type luceneAnswers struct {
	Subset []struct {
		A, B   []string
		Subset bool
	}
	Matches []struct {
		Pattern, Name string
		Matches       bool
	}
	Refused  []struct{ Pattern, Reason string }
	Versions []struct{ Pattern string } `json:"version_differences"`
	Quirks   []struct {
		Patterns []string
		Name     string
		Matches  json.RawMessage
	}
}

func recorded(t testing.TB) luceneAnswers {
	t.Helper()
	text, err := os.ReadFile("testdata/lucene.json")
	if err != nil {
		t.Fatal(err)
	}
	var answers luceneAnswers
	if err := json.Unmarshal(text, &answers); err != nil {
		t.Fatal(err)
	}
	if min(len(answers.Subset), len(answers.Matches), len(answers.Refused), len(answers.Versions), len(answers.Quirks)) == 0 {
		t.Fatal("a kind of answer is missing")
	}
	return answers
}

var answerOf = map[bool]Answer{false: No, true: Yes}

func TestSubsetAsLucene(t *testing.T) {
	for _, c := range recorded(t).Subset {
		a := New()
		x, y := a.Union(a.List(c.A)...), a.Union(a.List(c.B)...)
		if got := a.Subset(x, y); got != answerOf[c.Subset] {
			t.Errorf("%q within %q: got %v, want %v", c.A, c.B, got, c.Subset)
		}
		if example, found := a.Example(a.Minus(x, y)); found == Yes && (a.Has(x, example) != Yes || a.Has(y, example) != No) {
			t.Errorf("%q does not tell %q from %q", example, c.A, c.B)
		}
	}
}

func TestMatchAsLucene(t *testing.T) {
	for _, c := range recorded(t).Matches {
		a := New()
		s, err := a.Parse(c.Pattern)
		if got := a.Has(s, c.Name); err != nil || got != answerOf[c.Matches] {
			t.Errorf("%q on %q: got %v, %v, want %v", c.Pattern, c.Name, got, err, c.Matches)
		}
	}
}

func TestRefusalAsLucene(t *testing.T) {
	answers := recorded(t)
	for _, c := range answers.Refused {
		_, err := New().Parse(c.Pattern)
		_, isSyntax := errors.AsType[SyntaxError](err)
		if isSyntax != (c.Reason == "syntax") || errors.Is(err, ErrUnclosed) != (c.Reason == "no_closing_slash") {
			t.Errorf("%q: got %v, want %s", c.Pattern, err, c.Reason)
		}
	}
	for _, c := range answers.Versions {
		if _, err := New().Parse(c.Pattern); !errors.Is(err, ErrVersions) {
			t.Errorf("%q: got %v, want %v", c.Pattern, err, ErrVersions)
		}
	}
}

func TestQuirksAsElasticsearch(t *testing.T) {
	want := map[string]Answer{"true": Yes, "false": No, `"refused"`: Undecided}
	for _, c := range recorded(t).Quirks {
		a := New()
		if got := a.Has(a.Union(a.List(c.Patterns)...), c.Name); got != want[string(c.Matches)] {
			t.Errorf("%q on %q: got %v, want %s", c.Patterns, c.Name, got, c.Matches)
		}
	}
}

func TestCanonicalIsEqualForEqualSets(t *testing.T) {
	canonical := func(patterns []string) string {
		a := New()
		text, ok := a.Canonical(a.Union(a.List(patterns)...))
		if !ok {
			t.Fatalf("%q is undecided", patterns)
		}
		return string(text)
	}
	equal := 0
	for _, c := range recorded(t).Subset {
		a := New()
		want := c.Subset && a.Subset(a.Union(a.List(c.B)...), a.Union(a.List(c.A)...)) == Yes
		if got := canonical(c.A) == canonical(c.B); got != want {
			t.Errorf("%q equals %q: got %t", c.A, c.B, got)
		} else if got {
			equal++
		}
	}
	if equal < 10 {
		t.Errorf("only %d sets were equal", equal)
	}
}
