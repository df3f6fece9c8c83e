package cli_test

import (
	"path/filepath"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
)

func TestAccCheckFindsWhatTerraformDrops(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, nil).Config(`locals {
  entry = { names = ["a"], privileges = ["read"], field_securty = { grant = ["id"] } }
}
resource "kibana_role" "literal" {
  name          = "literal"
  elasticsearch = { indices = [{ names = ["a"], privileges = ["read"], querry = "{}" }] }
}
resource "kibana_role" "loop" {
  name   = "loop"
  kibana = [for space in ["a", "b"] : { spaces = [space], base = ["read"], features = {} }]
}
resource "kibana_role" "local" {
  name          = "local"
  elasticsearch = { indices = [local.entry] }
}
`)
	w.Validate().OK()
	wantRun(t, w.RunProvider("check"), 1,
		`main.tf:2: kibana_role.local: elasticsearch.indices[].field_securty is an unknown key. Did you mean "field_security"?
main.tf:6: kibana_role.literal: elasticsearch.indices[].querry is an unknown key. Did you mean "query"?
main.tf:10: kibana_role.loop: kibana[].features is an unknown key. Did you mean "feature"?
`, "")
}

func TestCheckExitCodes(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, nil)
	w.Write("unseen/main.tf", `resource "kibana_role" "a" { kibana = var.entries }`)
	w.Write("misspelled/main.tf", `resource "kibana_role" "a" { kibana = [{ space = [] }] }`)
	w.Write("ignored/main.tf", "resource \"kibana_role\" \"a\" {\nlifecycle { ignore_changes = [kibana[0]] }\n}")
	w.Write("broken/main.tf", `resource "kibana_role" "a" {`)

	wantRun(t, w.RunProvider("check", "versions.tf"), 0, "", "")
	wantRun(t, w.RunProvider("check", "unseen"), 0, "", "cannot see into var.entries")
	wantRun(t, w.RunProvider("check", "unseen", "misspelled"), 1, "kibana[].space is", "cannot see into var.entries")
	wantRun(t, w.RunProvider("check", "broken", "misspelled"), 2, "kibana[].space is", "main.tf: line 1: Unclosed")
	wantRun(t, w.RunProvider("check", "-strict", "versions.tf"), 0, "", "")
	wantRun(t, w.RunProvider("check", "-strict", "unseen"), 1, "", "cannot see into var.entries")
	wantRun(t, w.RunProvider("check", "ignored"), 0, "", "ignore_changes names an entry")
	wantRun(t, w.RunProvider("check", "-strict", "ignored"), 1, "", "ignore_changes names an entry")
	wantRun(t, w.RunProvider("check", "-strict", "unseen", "broken"), 2, "", "Unclosed")
	wantRun(t, w.RunProvider("check", "missing"), 2, "", "Error: cannot check missing")
}

// A folder without Terraform files is an error, so this cannot pass by finding none.
func TestCheckIsSilentOnTheExamples(t *testing.T) {
	t.Parallel()
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	wantRun(t, acctest.NewWorkspace(t, nil).RunProvider("check", "-strict", examples), 0, "", "")
}

func TestCheckReadsTheVariablesOfTheRun(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, nil).Config(`variable "entries" { type = any }
resource "kibana_role" "a" { elasticsearch = { indices = var.entries } }`)
	w.Write("bad.tfvars", `entries = [{ querry = "" }]`)
	w.Write("good.tfvars", `entries = [{ query = "" }]`)
	wantRun(t, w.RunProvider("check", "-var-file", "good.tfvars", "-var-file=bad.tfvars"), 1, "bad.tfvars:1", "")
	wantRun(t, w.RunProvider("check", "-strict", "-var-file", "bad.tfvars", "-var-file=good.tfvars"), 0, "", "")
	w.Env["TF_VAR_entries"] = `[{"querry": ""}]`
	wantRun(t, w.RunProvider("check"), 1, "TF_VAR_entries:1", "")
	w.Env["TF_VAR_entries"] = `[{"query": ""}]`
	wantRun(t, w.RunProvider("check", "-strict"), 0, "", "")
	wantRun(t, w.RunProvider("check", "-var-file=missing.tfvars"), 2, "", "cannot check missing.tfvars")
}
