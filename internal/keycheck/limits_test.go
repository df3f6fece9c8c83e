package keycheck_test

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestModulesThatCallEachOther(t *testing.T) {
	split(call("m", "./m", "") + "-- m/main.tf\n" + call("back", "../", "") + call("self", "./", "") + bad).enter(t)
	const note = "note m/main.tf:%d: module.m.module.%s is not checked: its code is missing, or calls itself. Run init first."
	wantReport(t, here, misspelled("m/main.tf:10"), fmt.Sprintf(note, 1, "back"), fmt.Sprintf(note, 5, "self"))
}

// Each would take 2^40 steps or more.
func TestWorkBudgetEndsTheCheck(t *testing.T) {
	fan := files{"main.tf": bad + call("m", "./m0", ""), "m40/main.tf": ""}
	laughs := "a0: &a0 [x]\n"
	for i := range 40 {
		next := fmt.Sprintf("../m%d", i+1)
		fan[fmt.Sprintf("m%d/main.tf", i)] = call("a", next, "") + call("b", next, "")
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for name, all := range map[string]files{
		"modules": fan,
		"aliases": {"main.tf": bad, "z.tf": `resource "kibana_role" "z" { kibana = yamldecode(file("a")) }`, "a": laughs},
	} {
		t.Run(name, func(t *testing.T) {
			all.enter(t)
			report := checker.Root(t.Context(), ".")
			if len(report.Unseen) != 1 || !strings.Contains(report.Unseen[0].Text, "more work than the limit") {
				t.Errorf("got %v", report)
			}
		})
	}
}

func TestLoopsAndTextsThatMultiply(t *testing.T) {
	for _, step := range []string{
		"concat([for a in @ : merge(a, {})], [for a in @ : merge(a, {})])",
		`[{ bse = 1, base = "${@[0].base}${@[0].base}x" }]`,
	} {
		chain(40, step).enter(t)
		if report := checker.Root(t.Context(), "."); len(report.Dropped) != 1 || len(report.Unseen) != 0 {
			t.Errorf("%s: got %v", step, report)
		}
	}
}

func TestFilesThatNeverEnd(t *testing.T) {
	files{"main.tf": bad + `resource "kibana_role" "s" {
		kibana = concat(yamldecode(file("pipe")), [for f in fileset(".", "**/*.yaml") : yamldecode(file(f))])
	}`, "a/b.yaml": "spaces: []"}.enter(t)
	pipes := []string{"pipe", "pipe.tf", "pipe.yaml", "terraform.tfvars"}
	if err := exec.CommandContext(t.Context(), "mkfifo", pipes...).Run(); err != nil {
		t.Skip(err)
	}
	for link, target := range map[string]string{"a/up": "..", "loop.tf": "loop.tf", "device.tf": os.DevNull} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	if report := checker.Root(t.Context(), "."); len(report.Dropped) != 1 || len(report.Unseen) != 4 {
		t.Errorf("got %v", report)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "a\x1b[2J\n\u202e"
	t.Chdir(t.TempDir())
	if err := os.WriteFile(name+".tf", nil, 0o600); err != nil {
		t.Skip(err)
	}
	files{name + ".tf": roleWith(`kibana = [{ "\u001b\u202e" = 1 }, var["\u001b"]]`), name + "/broken.tf": "{"}.enter(t)
	report := checker.Paths(here)
	if len(report.Dropped) != 1 || len(report.Unseen) != 1 || len(report.Errors) != 1 {
		t.Fatalf("got %v", report)
	}
	for _, line := range []string{report.Dropped[0].String(), report.Unseen[0].String(), report.Errors[0].Error()} {
		if strings.ContainsAny(line, "\x1b\n\u202e") || !strings.Contains(line, `a\x1b[2J\n\u202e`) {
			t.Errorf("got %q", line)
		}
	}
}
