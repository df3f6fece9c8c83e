package review

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/cli/review/planfile"
)

func grants(count int, text string, critical bool) []wording.Line {
	list := []wording.Line{}
	for i := range count {
		list = append(list, wording.Line{Kind: wording.KindIndex, Text: fmt.Sprint(text, i), Certain: true, Critical: critical})
	}
	return list
}

func sample() *Report {
	report := &Report{roles: []role{
		{"kibana_role.old", "old", planfile.Delete, grants(0, "", false), grants(6, "l", false)},
		{"kibana_role.a", "a", planfile.Update, grants(1, "g", false), grants(1, "l", false)},
		{"kibana_role.ops", sensitive, planfile.Create, grants(1, "c", true), grants(0, "", false)},
	}}
	report.note("See %s.", []string{"x", "y"})
	return report
}

func TestText(t *testing.T) {
	const want = `Role (sensitive) is created (kibana_role.ops)
  + c0

Role "a" is updated (kibana_role.a)
  + g0
  - l0

Role "old" is deleted (kibana_role.old)
  - l0
  - l1
  - l2
  - l3
  - l4
  - l5

Note: See x, y.

2 roles gain access, 1 role only loses access; 1 has a critical gain.
`
	if diff := cmp.Diff(want, sample().Text(output.Plain)); diff != "" {
		t.Error(diff)
	}
	colored := sample().Text(output.Colored)
	if !strings.Contains(colored, "\x1b[32m+ g0\x1b[0m") || regexp.MustCompile("\x1b\\[[0-9;]+m").ReplaceAllString(colored, "") != want {
		t.Errorf("want the same text in color, got %q", colored)
	}
}

func TestMarkdown(t *testing.T) {
	want := strings.ReplaceAll(`### 2 roles gain access, 1 role only loses access; 1 has a critical gain

#### Critical gains

- Role 'kibana_role.ops' gains 'c0'

#### Notes

- See 'x', 'y'.

#### Role (sensitive) is created ('kibana_role.ops')

- **Gains** 'c0'

#### Role 'a' is updated ('kibana_role.a')

- **Gains** 'g0'
- Loses 'l0'

#### Role 'old' is deleted ('kibana_role.old')

<details><summary>6 losses</summary>

- Loses 'l0'
- Loses 'l1'
- Loses 'l2'
- Loses 'l3'
- Loses 'l4'
- Loses 'l5'

</details>
`, "'", "`")
	if diff := cmp.Diff(want, sample().Markdown()); diff != "" {
		t.Error(diff)
	}
}

func TestMarkdownHasWhatMayBeCriticalOnTop(t *testing.T) {
	got := offline(t, created(a, roleJSON("late", `"elasticsearch": {"cluster": "?"}`)), created(b, roleJSON("ops", takesOver))).Markdown()
	if !regexp.MustCompile("Critical gains\n\n- Role `ops` gains .*\n- Undecided: role `late` gains `possibly").MatchString(got) {
		t.Error(got)
	}
}

func TestJSON(t *testing.T) {
	for want, report := range map[string]*Report{
		`{"format_version":"1.0","roles":[],"notes":[]}`: offline(t),
		`{"format_version":"1.0","roles":[{"address":"kibana_role.a","name":"<r>","action":"create","gains":[{"kind":"cluster",` +
			`"text":"cluster privilege manage_security (can take over the cluster)","example":"","certain":true,"critical":true}],` +
			`"losses":[]}],"notes":[]}`: offline(t, created(a, roleJSON("<r>", takesOver))),
	} {
		got, err := report.JSON()
		if got = regexp.MustCompile(`\n *|(:) `).ReplaceAllString(got, "$1"); got != want || err != nil {
			t.Errorf("want %s, got %s and %v", want, got, err)
		}
	}
}

func TestCode(t *testing.T) {
	for text, want := range map[string]string{
		"@team #1 :x: a|b <b> *": "`@team #1 :x: a|b <b> *`",
		"a`b":                    "``a`b``",
		"a``b":                   "`a``b`",
		"`a``":                   "``` `a`` ```",
		" a ":                    "`  a  `",
		"a\n\n# b\u202e":         "`a\\n\\n# b\\u202e`",
		strings.Repeat("`", 90):  "` " + strings.Repeat("`", 90) + " `",
		strings.Repeat("é", 502): "`" + strings.Repeat("é", 500) + "` and 2 more characters",
	} {
		if got := code(text); got != want {
			t.Errorf("%q: want %s, got %s", text, want, got)
		}
	}
}

func TestTextOfThePlanStaysText(t *testing.T) {
	const text = "@evil\n\x1b[2J</details>%s"
	address := "kibana_role.a[" + text + "]"
	report := offline(t, deleted(address, roleJSON(text, reads(text))), created(address, roleJSON(text, takesOver)))
	if outside := regexp.MustCompile("`[^`\n]*`").ReplaceAllString(report.Markdown(), ""); strings.ContainsAny(outside, "@<%\x1b") {
		t.Errorf("the plan's text is outside code spans:\n%s", report.Markdown())
	}
	if got := report.Text(output.Plain); strings.Contains(got, "\x1b") || strings.Contains(got, "evil\n") {
		t.Errorf("the plan's text is not escaped: %q", got)
	}
}

func TestMarkdownIsCutToFit(t *testing.T) {
	many := func(count int, name string, gains, losses []wording.Line) []role {
		roles := make([]role, count)
		for i := range roles {
			roles[i] = role{"kibana_role.a", fmt.Sprint(name, i), planfile.Update, gains, losses}
		}
		return roles
	}
	long := strings.Repeat("é", 600)
	critical := many(1, "critical", grants(1, "takeover", true), nil)
	for name, c := range map[string]struct {
		roles []role
		notes int
		want  []string
	}{
		"losing roles":  {append(many(2000, "loser", nil, grants(2, "l", false)), many(3, "gainer", grants(1, "g", false), nil)...), 0, []string{"`gainer2`", "Loses `l1`", "roles, 0 with gains."}},
		"gaining roles": {many(2000, "gainer", grants(2, "g", false), nil), 0, []string{"`gainer0`", "Not shown: 1"}},
		"long losses":   {many(100, "gainer", grants(1, "g", false), grants(5, long, false)), 0, []string{"`gainer99`", "Losses are only counted.", "- 5 losses, not shown"}},
		"one huge role": {append(many(1, "huge", grants(500, long, false), grants(500, long, false)), many(1, "next", grants(1, "g", false), nil)...), 0, []string{"`next0`", "480 more gains", "more, not shown."}},
		"many critical": {many(3000, "admin", grants(1, "c", true), nil), 1, []string{"more, not shown.", "#### Notes", "Not shown: "}},
		"many notes":    {nil, 500, []string{"more, not shown.", "#### Role `critical0`"}},
	} {
		report := &Report{roles: append(c.roles, critical...), partial: true}
		for range c.notes {
			report.note("%s", []string{long})
		}
		got := report.Markdown()
		if len(got) >= 60_000 || strings.Count(got, "<details>") != strings.Count(got, "</details>") {
			t.Errorf("%s: want under 60,000 bytes with each fold closed, got %d", name, len(got))
		}
		for _, want := range append(c.want, "#### Critical gains\n\n- Role ") {
			if !strings.Contains(got, want) {
				t.Errorf("%s: %q is missing from %.600s", name, want, got)
			}
		}
	}
}
