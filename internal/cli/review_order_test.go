package cli_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// pullRequest is formatted with the number of the step, 0 or 1.
const pullRequest = `
locals { step = %d }
resource "kibana_role" "team" {
  count         = 30
  name          = format("team-%%02d", count.index)
  elasticsearch = { indices = [{ names = slice(["team-${count.index}-*", "handbook-*"], 0, 1 + local.step), privileges = ["read"] }] }
}
resource "kibana_role" "x_hr" {
  name = "hr-emea"
  elasticsearch = { indices = [{
    names = ["hr-*"], privileges = ["read"], query = [jsonencode({ term = { region = "emea" } }), null][local.step]
  }] }
}
resource "kibana_role" "z_support" {
  name          = "support"
  elasticsearch = { indices = [{ names = [["logs-*", "*"][local.step]], privileges = ["read"] }] }
}
`

func TestAccWorstChangeIsReadFirst(t *testing.T) {
	_, w := onSimulator(t)
	w.Config(pullRequest, 0).Apply().OK()
	w.Config(pullRequest, 1).Plan("-out=tfplan").
		WantWarning(`Role "hr-emea" gains access (high)`, "its query no longer applies").
		WantWarning(`Role "support" gains access (high)`, "had logs-*")
	w.Write("plan.json", w.Run("show", "-json", "tfplan").OK().Stdout)

	for _, format := range []string{"text", "markdown"} {
		got := w.RunProvider("review", "-format", format, "-fail-on", "high", "plan.json")
		lines := strings.Split(got.Stdout, "\n")
		top := strings.Join(lines[:min(len(lines), 15)], "\n")
		if got.ExitCode != 1 || len(lines) > 24 || strings.Count(got.Stdout, "read on handbook-*") != 1 ||
			!strings.Contains(top, "every document of hr-*: its query no longer applies") ||
			!strings.Contains(top, "read on * (every index): all documents, all fields; had logs-*") {
			t.Errorf("%s: got %s", format, got)
		}
		_, block, _ := strings.Cut(got.Stdout, "30 roles are updated: ")
		for i := range 30 {
			if name := fmt.Sprintf("team-%02d", i); !strings.Contains(block, name) {
				t.Errorf("%s: the block lacks %s: %s", format, name, got)
			}
		}
	}
	w.RunProvider("review", "-fail-on", "critical", "plan.json").OK()
}

func TestAccGuideShowsARealReview(t *testing.T) {
	const config = `
locals { step = %d }
resource "kibana_role" "hr" {
  name          = "hr"
  elasticsearch = { indices = [{ names = ["hr-*"], privileges = ["read"], query = [jsonencode({ term = { a = 1 } }), null][local.step] }] }
}
resource "kibana_role" "sales" {
  name = "sales"
  elasticsearch = { indices = [{
    names = ["sales-*"], privileges = ["read"], query = jsonencode({ terms = { region = slice(["east", "west"], 0, 1 + local.step) } })
  }] }
  kibana = [{ spaces = slice(["sales", "marketing"], 0, 2 - local.step), base = ["read"] }]
}
`
	_, w := onSimulator(t)
	w.Config(config, 0).Apply().OK()
	w.Config(config, 1).Plan("-out=tfplan").OK()
	got := run(t, nil, w.Run("show", "-json", "tfplan").OK().Stdout, "review", "-fail-on", "high")
	if guide, _ := os.ReadFile("../../docs/guides/reviewing-access.md"); got.ExitCode != 1 || !strings.Contains(string(guide), got.Stdout+got.Stderr) {
		t.Errorf("the guide does not show this review: %s", got)
	}
}
