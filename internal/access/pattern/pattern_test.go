package pattern

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
)

func TestSubsetOfPatternsThatCannotBeRead(t *testing.T) {
	const broken, hard = "/(a/", "/.*a.{20}/"
	for _, c := range []struct {
		x, y []string
		want Answer
	}{
		{[]string{broken}, []string{"a*"}, Undecided},
		{[]string{broken}, []string{"b", broken}, Yes},
		{[]string{broken}, []string{"*"}, Yes},
		{[]string{"ab"}, []string{broken, "a*"}, Yes},
		{[]string{"b"}, []string{broken, "a*"}, Undecided},
		{[]string{"b", broken}, []string{"a*"}, No},
		{[]string{hard}, []string{"/.*b.{20}/"}, Undecided},
		{[]string{hard}, []string{"b", hard}, Yes},
		{[]string{"/a{2000000000}/"}, []string{"b"}, Undecided},
		{[]string{"/" + strings.Repeat("(", 1<<20) + "/"}, []string{"b"}, Undecided},
	} {
		a := New()
		if got := a.Subset(a.Union(a.List(c.x)...), a.Union(a.List(c.y)...)); got != c.want {
			t.Errorf("%.30q within %q: got %v, want %v", c.x, c.y, got, c.want)
		}
	}
}

func TestEasyQuestionsOutliveTheHardBudget(t *testing.T) {
	a := New()
	a.hardWork = hardBudget + 1
	sets := a.List([]string{"logs-a*", "logs-*"})
	if got := a.Subset(sets[0], sets[1]); got != Yes {
		t.Errorf("got %v", got)
	}
}

func TestNothingIsDecidedPastTheWorkBudget(t *testing.T) {
	a := New()
	sets := a.List([]string{"a*", "*b"})
	a.Spend(totalBudget)
	if _, err := a.Parse("c"); !errors.Is(err, ErrTooComplex) {
		t.Errorf("parsing gave %v", err)
	}
	if got := []Answer{a.Exists(sets[0]), a.Has(sets[0], "a"), a.Subset(sets[0], sets[1])}; slices.Min(got) != Undecided {
		t.Errorf("got %v", got)
	}
}

func TestParsingHasAWorkBudget(t *testing.T) {
	const depth = 2000
	var text strings.Builder
	for i := range depth {
		fmt.Fprintf(&text, "%c)", 'a'+i*i%23)
	}
	a := New()
	if _, err := a.Parse("/" + strings.Repeat("(", depth) + text.String() + "/"); !errors.Is(err, ErrTooComplex) || a.work > 2*questionBudget {
		t.Errorf("got %v after %d units of work", err, a.work)
	}
}

// A search that is given up must leave nothing wrong behind for the next one.
func TestAnswersSurviveAnAbandonedSearch(t *testing.T) {
	for allowed := 1; allowed < 400; allowed++ {
		a := New()
		sets := a.List([]string{"/(ab|cd)*e/", "/~(.*d.*)/"})
		s := a.Minus(sets[0], sets[1])
		a.deadline = a.work + allowed
		a.Has(s, "abcde")
		a.deadline = 0
		if a.Has(s, "abcde") != Yes || a.Has(s, "abe") != No {
			t.Fatalf("wrong after a search of %d units", allowed)
		}
	}
}

func TestIsPastWorkLimit(t *testing.T) {
	for text, want := range map[string]bool{
		"/.*a.{14}/": true, "*a" + strings.Repeat("?", 17): true,
		"/.*a.{11}/": false, "logs-" + strings.Repeat("?", 40): false, strings.Repeat("*a", 40): false, "/(/": false,
	} {
		if IsPastWorkLimit(text) != want {
			t.Errorf("%s: want %t", text, want)
		}
	}
}

func TestPlainNamesHaveNoEscapes(t *testing.T) {
	a := New()
	sets := a.Names([]string{`a\-b`, "**", "c"})
	if a.Has(sets[0], "a-b") != No || a.Has(sets[0], `a\-b`) != Yes || sets[1] != Any {
		t.Errorf("got %v", sets)
	}
}

func TestIntervals(t *testing.T) {
	for _, bounds := range [][2]int{{0, 10}, {7, 123}, {95, 1005}, {123, 871}, {10, 99}, {200, 209}} {
		a := New()
		s, _ := a.Parse(fmt.Sprintf("/<%d-%d>/", bounds[0], bounds[1]))
		for n := range 1100 {
			if got := a.Has(s, fmt.Sprint(n)); got != answerOf[bounds[0] <= n && n <= bounds[1]] {
				t.Fatalf("%v on %d: got %v", bounds, n, got)
			}
		}
	}
}

func TestRegions(t *testing.T) {
	a := New()
	sets := a.List([]string{"a*", "ab*", "*z", "ab?*", "q"})
	got, ok := a.Regions(sets[0], sets[1:])
	if diff := cmp.Diff([][]int{nil, {0}, {0, 1, 2}, {0, 2}, {1}}, got); !ok || diff != "" {
		t.Error(ok, diff)
	}
}

// FuzzPatterns holds the answers about two patterns and a name to one another.
func FuzzPatterns(f *testing.F) {
	for i, c := range recorded(f).Subset {
		if i%4 == 0 && len(c.A) > 0 && len(c.B) > 0 {
			f.Add(c.A[0], c.B[0], "logs-a")
		}
	}
	f.Fuzz(func(t *testing.T, first, second, name string) {
		a := New()
		x, err := a.Parse(first)
		y, _ := a.Parse(second)
		if !utf8.ValidString(first + " " + name) {
			return
		}
		inX, inY := a.Has(x, name), a.Has(y, name)
		switch example, found := a.Example(a.Minus(x, y)); {
		case found == Yes && (a.Has(x, example) == No || a.Has(y, example) == Yes):
			t.Errorf("%q does not tell them apart", example)
		case found == No && inX == Yes && inY == No:
			t.Error("the name is in the difference, which is said to be empty")
		}
		if prefix, suffix := a.Affixes(x); inX == Yes && (!strings.HasPrefix(name, prefix) || !strings.HasSuffix(name, suffix)) {
			t.Errorf("the name lacks %q or %q", prefix, suffix)
		}
		if err == nil && first != "" && len(first) < maxLength/4 && first[0] != '/' {
			if same, err := a.Parse("/" + Regex(first) + "/"); err != nil || a.Subset(x, same) == No || a.Subset(same, x) == No {
				t.Errorf("%q is another set: %v", Regex(first), err)
			}
		}
	})
}
