package keycheck_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"terraform-provider-kibana/internal/keycheck"
)

// shorthand keeps the cases short. Each word stands for code of one line, so line numbers stay true.
var shorthand = strings.NewReplacer(
	"ROLE(", `resource "kibana_role" "r" { elasticsearch = { indices = (`, ")END", ") } }",
	"TYPE", "object({ names = list(string), query = optional(string) })",
	"BAD", `{ names = ["a"], querry = "{}" }`,
	"GOOD", `{ names = ["a"], query = "{}" }`,
)

// typedModule gives its variable to a role as it is.
const typedModule = `
variable "indices" { type = list(TYPE) }
ROLE(var.indices)END
`

// split reads main.tf, and then a file after each line "-- NAME".
func split(code string) files {
	all := files{}
	for part := range strings.SplitSeq("main.tf\n"+shorthand.Replace(code), "\n-- ") {
		name, content, _ := strings.Cut(part, "\n")
		all[name] = content + "\n"
	}
	return all
}

// wantMarked checks each case as a root module. It wants a finding on just the lines that are marked #!, and a note on
// those marked #?. A case that misspells "query" and marks nothing else must be silent once that is spelled right.
func wantMarked(t *testing.T, cases map[string]string) {
	t.Helper()
	for name, code := range cases {
		t.Run(name, func(t *testing.T) {
			all := split(code)
			compareMarks(t, all)
			fixed := files{}
			for name, content := range all {
				lines := strings.Split(content, "\n")
				for i, line := range lines {
					if strings.Contains(line, "querry") {
						lines[i] = strings.NewReplacer("querry", "query", "#!", "").Replace(line)
					}
				}
				fixed[name] = strings.Join(lines, "\n")
			}
			compareMarks(t, fixed)
		})
	}
}

func compareMarks(t *testing.T, all files) {
	t.Helper()
	var want, got []string
	plain := files{}
	for name, content := range all {
		for i, line := range strings.Split(content, "\n") {
			for _, mark := range []string{"#!", "#?"} {
				if strings.Contains(line, mark) {
					want = append(want, fmt.Sprintf("%s:%d %s", name, i+1, mark))
				}
			}
		}
		plain[name] = strings.NewReplacer("#!", "", "#?", "").Replace(content)
	}
	plain.enter(t)
	report := checker.Root(t.Context(), ".")
	for mark, messages := range map[string][]keycheck.Message{"#!": slices.Concat(report.Dropped, report.Ignored), "#?": report.Unseen} {
		for _, message := range messages {
			place := filepath.ToSlash(message.Place.String())
			got = append(got, place+" "+mark)
		}
	}
	slices.Sort(want)
	slices.Sort(got)
	if diff := cmp.Diff(want, slices.Compact(got), cmpopts.EquateEmpty()); diff != "" || report.Errors != nil {
		t.Errorf("(-want +got):\n%s%v", diff, report)
	}
}
