package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli"
	"terraform-provider-kibana/internal/dev/acctest"
)

// reviewedRoles is formatted with the number of the step, 0 or 1.
const reviewedRoles = `
locals {
  step   = %d
  secret = sensitive("secret-${local.step}")
  roles = {
    gain      = [["logs-*"], ["logs-*", "payroll-*"]]
    loss      = [["logs-*", "hr-*"], ["logs-*"]]
    same      = [["logs-*"], ["logs-*"]]
    respelled = [["logs-*"], ["logs-*", "logs-a"]]
    unknown   = [["logs-*"], ["logs-*", terraform_data.late.output]]
  }
}
resource "terraform_data" "late" { input = "late-${local.step}" }
resource "kibana_role" "each" {
  for_each      = toset(["gain", "loss", "same", "respelled", "unknown"])
  name          = each.key
  elasticsearch = { indices = [{ names = local.roles[each.key][local.step], privileges = ["read"] }] }
}
resource "kibana_role" "hidden" {
  name          = sensitive("secret-name")
  elasticsearch = { indices = [{ names = ["${local.secret}-*"], privileges = ["read"] }] }
  kibana        = [{ spaces = [local.secret], base = ["read"] }]
}
module "team" {
  source = "./team"
  name   = "name-${local.step}"
}
resource "kibana_space" "doomed" {
  count               = 1 - local.step
  space_id            = "doomed"
  name                = "Doomed"
  deletion_protection = false
}
`

const teamModule = `
variable "name" {}
resource "kibana_role" "renamed" {
  name   = var.name
  kibana = [{ spaces = ["doomed"], base = ["read"] }]
}
`

const firstStep = `
resource "kibana_role" "old" {
  name          = "moved"
  elasticsearch = { cluster = ["monitor"] }
}
resource "kibana_role" "forgotten" {
  name          = "forgotten"
  elasticsearch = { cluster = ["monitor"] }
}
`

const secondStep = `
resource "kibana_role" "new" {
  name          = "moved"
  elasticsearch = { cluster = ["monitor"] }
}
moved {
  from = kibana_role.old
  to   = kibana_role.new
}
resource "kibana_role" "imported" {
  name          = "imported"
  elasticsearch = { cluster = ["monitor", "manage_security"] }
}
import {
  to = kibana_role.imported
  id = "imported"
}
`

func TestAccReview(t *testing.T) {
	backend, w := onSimulator(t)
	backend.PutRole(t, "imported", `{"elasticsearch": {"cluster": ["monitor"]}}`)
	w.Write("team/main.tf", teamModule)
	w.Write("team/versions.tf", w.Read("versions.tf"))
	w.Config(reviewedRoles+firstStep, 0).Run("get").OK()
	w.Apply().OK()
	w.Config(reviewedRoles+secondStep, 1)
	switch version := w.Run("version").Stdout; {
	case !w.HasVersion("1.7", "1.7"):
		w.Run("state", "rm", "kibana_role.forgotten").OK()
	case strings.HasPrefix(version, "OpenTofu"):
		w.Write("removed.tf", "removed { from = kibana_role.forgotten }")
	default:
		w.Write("removed.tf", "removed {\n from = kibana_role.forgotten\n lifecycle { destroy = false }\n}")
	}
	log := w.Plan("-out=tfplan").OK().Stdout
	plan := w.Run("show", "-json", "tfplan").OK().Stdout
	w.Write("plan.json", plan)

	result := w.RunProvider("review", "plan.json", "-format", "json").OK()
	var report struct {
		Roles []struct {
			Address, Name, Action string
			Gains, Losses         []wording.Line
		}
		Notes []string
	}
	if err := json.Unmarshal([]byte(result.Stdout), &report); err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	for _, role := range report.Roles {
		fmt.Fprintln(&got, role.Address, role.Name, role.Action)
		for _, gain := range role.Gains {
			fmt.Fprintln(&got, "  +", gain.Kind, gain.Certain, gain.Critical)
		}
		for _, loss := range role.Losses {
			fmt.Fprintln(&got, "  -", loss.Kind, loss.Certain, loss.Critical)
		}
	}
	fmt.Fprintln(&got, strings.Join(report.Notes, "\n"))
	const want = `kibana_role.each["gain"] gain update
  + index true false
kibana_role.each["loss"] loss update
  - index true false
kibana_role.each["unknown"] unknown update
  + unknown false false
kibana_role.hidden (sensitive) update
  + index true false
  + kibana true false
  - index true false
  - kibana true false
kibana_role.imported imported update
  + cluster true true
module.team.kibana_role.renamed name-0 delete
  - kibana true false
module.team.kibana_role.renamed name-1 create
  + kibana true false
Space doomed is deleted by kibana_space.doomed[0], with all its saved objects, but is still named by module.team.kibana_role.renamed. A later space with that id would be open to the same users.
Space (sensitive), named by kibana_role.hidden, is neither on the server nor in the plan.
`
	if got.String() != want || strings.Contains(result.Stdout, "secret") {
		t.Errorf("want\n%s\ngot\n%s\nfrom\n%s", want, got.String(), result.Stdout)
	}

	clear(w.Env)
	command := w.Command(acctest.Binary(t), "review", "-fail-on", "critical")
	command.Stdin = strings.NewReader(plan)
	text, _ := command.Output()
	if command.ProcessState.ExitCode() != 1 || !strings.Contains(string(text), "\n    + read on payroll-*") || strings.Contains(string(text), "secret") {
		t.Errorf("want exit code 1 and the gains, got %s and\n%s", command.ProcessState, text)
	}
	wantRun(t, w.RunProvider("review", "-format=markdown", "plan.json"), 0, "**Critical gains**\n> - Role `imported`", "")

	w.Write("log.json", log)
	for file, want := range map[string]string{"tfplan": "binary plan", "terraform.tfstate": "a state", "log.json": "plan -json"} {
		wantRun(t, w.RunProvider("review", "-fail-on=gain", file), 2, "", want)
	}
}

// run runs the program in this process.
func run(t testing.TB, env map[string]string, stdin string, args ...string) acctest.Result {
	t.Helper()
	var stdout, stderr strings.Builder
	program := cli.Program{
		Getenv: func(name string) string { return env[name] }, Stdin: strings.NewReader(stdin), Stdout: &stdout, Stderr: &stderr,
	}
	code := program.Run(t.Context(), args)
	return acctest.Result{Stdout: stdout.String(), Stderr: stderr.String(), ExitCode: code}
}

func planOfCluster(before, after string) string {
	const role = `{"name": "a", "unmanaged_privileges": [], "elasticsearch": {"cluster": [%s]}}`
	return fmt.Sprintf(`{"format_version": "1.2", "resource_changes": [{"address": "kibana_role.a", "mode": "managed", `+
		`"type": "kibana_role", "change": {"actions": ["update"], "before": `+role+`, "after": `+role+`}}]}`, before, after)
}

func TestReviewExitCodes(t *testing.T) {
	t.Parallel()
	for plan, codes := range map[string][4]int{
		planOfCluster(``, ``):          {0, 0, 0, 0},
		planOfCluster(`"all"`, ``):     {0, 0, 0, 0},
		planOfCluster(``, `"monitor"`): {0, 1, 0, 0},
		planOfCluster(``, `"manage"`):  {0, 1, 1, 0},
		planOfCluster(``, `"all"`):     {0, 1, 1, 1},
		`{}`:                           {2, 2, 2, 2},
	} {
		for i, args := range []string{"review", "review -fail-on gain -", "review -fail-on high", "review -fail-on critical"} {
			if got := run(t, nil, plan, strings.Fields(args)...); got.ExitCode != codes[i] || (got.Stdout == "") != (codes[i] == 2) {
				t.Errorf("%s of %s: want exit code %d, got %s", args, plan, codes[i], got)
			}
		}
	}
}

func TestReviewGoesOnWithoutKibana(t *testing.T) {
	t.Parallel()
	got := run(t, map[string]string{"KIBANA_ENDPOINT": "ftp://"}, planOfCluster(``, `"monitor"`), "review")
	wantRun(t, got, 0, "1 role gains access.\n\nNotes\n  The settings for Kibana cannot be used, so this review was made offline.", "KIBANA_ENDPOINT")
}

func TestReviewThatCannotBeWrittenFails(t *testing.T) {
	t.Parallel()
	var stderr strings.Builder
	program := cli.Program{
		Getenv: func(string) string { return "" }, Stdin: strings.NewReader(planOfCluster(``, ``)), Stdout: (*os.File)(nil), Stderr: &stderr,
	}
	if code := program.Run(t.Context(), []string{"review"}); code != 2 || stderr.Len() == 0 {
		t.Errorf("want exit code 2 and an error, got %d and %q", code, &stderr)
	}
}
