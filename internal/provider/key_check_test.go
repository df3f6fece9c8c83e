package provider_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/dev/mirror"
)

const (
	droppedKeys  = "Terraform drops keys of a role"
	ignoredEntry = "ignore_changes names one entry of a role"
)

const typedModule = mirror.RequiredProviders + `
variable "name" {}
variable "indices" {
  type = list(object({ names = list(string), privileges = list(string), query = optional(string) }))
}
resource "kibana_role" "r" {
  name          = var.name
  elasticsearch = { indices = var.indices }
}`

// keyRows has a file for each way in which a key is lost. ENTRY holds the key KEY, and is on the file's last line but one.
var keyRows = map[string]string{
	"local.tf":  "module \"local\" {\nsource = \"./team\"\nname = \"local\"\nindices = [ENTRY]\n}",
	"beside.tf": "module \"beside\" {\nsource = \"../sibling\"\nname = \"beside\"\nindices = [ENTRY]\n}",
	"git.tf":    "module \"git\" {\nsource = \"git::file://REPOSITORY\"\nname = \"git\"\nindices = [ENTRY]\n}",
	"type.tf": "variable \"typed\" {\ndefault = []\n" +
		"type = list(object({ names = list(string), privileges = list(string), KEY = optional(string) }))\n}",
	"default.tf":       "variable \"fallback\" {\ntype = TYPE\ndefault = [ENTRY]\n}",
	"terraform.tfvars": "given = [\nENTRY\n]",
	"role.yaml":        "- names: [a]\n  KEY: '{\"term\": {\"a\": 1}}'\n  privileges: [read]",
	"role.json":        "[{\"names\": [\"a\"], \"privileges\": [\"read\"],\n\"KEY\": \"{\\\"term\\\": {\\\"a\\\": 1}}\"\n}]",
}

const keyRoles = `
variable "given" { type = TYPE }
resource "kibana_role" "each" {
  for_each = {
    typed = var.typed, fallback = var.fallback, given = var.given
    yaml  = yamldecode(file("${path.module}/role.yaml")), json = jsondecode(file("role.json"))
  }
  name          = each.key
  elasticsearch = { indices = each.value }
}`

const besideUnknown = `resource "terraform_data" "later" { input = "a" }
resource "kibana_role" "decoded" {
  name          = "decoded"
  elasticsearch = provider::kibana::decode_role({ metadata = { a = terraform_data.later.output }, indices = [ENTRY] }).elasticsearch
}`

func TestAccKeyCheckFollowsValues(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, acctest.NewSimulator(t, kibanasim.Config{}))
	for _, module := range []string{"live/team", "sibling", "repository"} {
		w.Write(module+"/main.tf", typedModule)
	}
	w.Write("live/versions.tf", mirror.RequiredProviders)
	w.Write("live/not-called/main.tf", `resource "kibana_role" "r" { kibana = [{ bse = [] }] }`)
	for _, args := range []string{"init", "add .", "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -m roles"} {
		if output, err := w.Command("git", append([]string{"-C", "repository"}, strings.Fields(args)...)...).CombinedOutput(); err != nil {
			t.Fatalf("git %s: %v\n%s", args, err, output)
		}
	}
	rows := map[string]string{}
	if w.HasVersion("1.8.0", "1.7.0") {
		rows["unknown.tf"] = besideUnknown
	}
	for name, code := range keyRows {
		rows[name] = code
	}
	spell := func(key string) {
		words := strings.NewReplacer("KEY", key, "REPOSITORY", filepath.ToSlash(filepath.Join(w.Dir, "repository")),
			"ENTRY", `{ names = ["a"], privileges = ["read"], `+key+` = "{\"term\": {\"a\": 1}}" }`,
			"TYPE", "list(object({ names = list(string), privileges = list(string), query = optional(string) }))")
		for name, code := range rows {
			w.Write("live/"+name, words.Replace(code)+"\n")
		}
		w.Write("live/main.tf", words.Replace(keyRoles))
	}
	plan := func() acctest.Result { return w.Run("-chdir=live", "plan", "-no-color", "-input=false").OK() }

	spell("querry")
	w.Env["TF_DATA_DIR"] = "data"
	w.Run("-chdir=live", "get").OK()
	output, checked := plan().Stdout, w.RunProvider("check", "live")
	// OpenTofu has a warning of its own for some of these keys.
	_, got, _ := strings.Cut(output, "Warning: "+droppedKeys)
	got, _, _ = strings.Cut(got, "Warning: ")
	for name, code := range rows {
		place := fmt.Sprintf("%s:%d: ", name, strings.Count(code, "\n"))
		if !strings.Contains(got, "\n"+place) || !strings.Contains(checked.Stdout, place) {
			t.Errorf("want %q in the plan and from check", place)
		}
	}
	if strings.Count(output, droppedKeys) != 1 || strings.Count(got, "querry") != len(rows) || strings.Contains(got, "not-called") || t.Failed() {
		t.Fatalf("want one warning of %d keys, got %s\n%s", len(rows), output, checked)
	}

	spell("query")
	if got := plan().Stdout; strings.Count(got, "Warning: ") != strings.Count(got, "Warning: Provider development")+strings.Count(got, " gains access") {
		t.Errorf("want no warning, got %s", got)
	}
}

const keyModes = `
variable "mode" { default = null }
provider "kibana" { key_check = var.mode }
resource "kibana_role" "r" {
  name   = "r"
  kibana = [{ spaces = ["*"], base = ["read"]%s }]
  lifecycle { ignore_changes = [kibana[0].base] }
}`

func TestAccKeyCheckSetting(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, acctest.NewSimulator(t, kibanasim.Config{}))
	w.Env["KIBANA_KEY_CHECK"] = "error"
	w.Config(keyModes, `, base = ["all"]`)
	w.Plan().WantError(droppedKeys, "main.tf:6: kibana_role.r: base is written twice")
	w.Plan("-var=mode=off").Quiet()

	w.Config(keyModes, "")
	w.Plan("-out=saved").WantWarning(ignoredEntry, "main.tf:7: kibana_role.r: ignore_changes names an entry of kibana")

	// A saved plan brings its own code, so the folder's may be other code, with parts that cannot be read.
	w.Config(`resource "kibana_role" "other" { kibana = yamldecode(file("missing.yaml")) }`)
	w.Apply("saved").Quiet()
}

func TestAccKeyCheckWithSeveralProviderBlocks(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, acctest.NewSimulator(t, kibanasim.Config{}))
	w.Env["KIBANA_KEY_CHECK"] = "error"
	w.Config(`
resource "terraform_data" "mode" { input = "off" }
provider "kibana" { key_check = terraform_data.mode.output }
provider "kibana" {
  alias     = "other"
  key_check = "warn"
}
resource "kibana_role" "a" {
  name   = "a"
  kibana = [{ spaces = ["*"], base = ["read"], featur = {} }]
}
resource "kibana_role" "b" {
  provider = kibana.other
  name     = "b"
}`)
	// Only OpenTofu reads this file, and only on Linux can the provider tell which of the two runs it.
	w.Write("extra.tofu", "resource \"kibana_role\" \"c\" {\nname = \"c\"\nelasticsearch = { clustr = [] }\n}")
	got := w.Run("plan", "-no-color").OK().Stdout
	if strings.Count(got, "Warning: "+droppedKeys) != 1 || strings.Count(got, "featur ") != 1 {
		t.Errorf("want the key named once, got %s", got)
	}
	if name := filepath.Base(acctest.CLI(t)); runtime.GOOS == "linux" && (name == "terraform" || name == "tofu") &&
		strings.Contains(got, "clustr") != (name == "tofu") {
		t.Errorf("want .tofu files read for OpenTofu alone, got %s", got)
	}
}

func TestAccKeyCheckReadsTheEnvironment(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, acctest.NewSimulator(t, kibanasim.Config{}))
	w.Config(strings.TrimPrefix(typedModule, mirror.RequiredProviders))
	w.Env["KIBANA_KEY_CHECK"], w.Env["TF_VAR_name"] = "error", "a"
	w.Env["TF_VAR_indices"] = `[{"names": ["a"], "privileges": ["read"], "querry": "{\"term\": {\"a\": 1}}"}]`
	w.Plan().WantError(droppedKeys, "TF_VAR_indices:1: kibana_role.r: elasticsearch.indices[].querry is dropped")
	w.Env["TF_VAR_indices"] = strings.Replace(w.Env["TF_VAR_indices"], "querry", "query", 1)
	w.Plan().Quiet()
}

func TestAccKeyCheckSaysWhatIsPastItsLimits(t *testing.T) {
	t.Parallel()
	w := acctest.NewWorkspace(t, acctest.NewSimulator(t, kibanasim.Config{}))
	w.Write("large.json", `[{"spaces": ["a"], "base": ["read"]}]`+strings.Repeat(" ", 16<<20))
	const role = `resource "kibana_role" "r" {
  name          = "r"
  kibana        = jsondecode(file("large.json"))
  elasticsearch = { %s = [] }
}`
	w.Config(role, "cluster")
	w.Plan().Quiet()
	w.Env["KIBANA_KEY_CHECK"] = "error"
	w.Plan().WantWarning("The key check did not cover all the code", "large.json: not checked", "16 MiB")
	w.Config(role, "clustr")
	w.Plan().WantError(droppedKeys, "clustr")
}
