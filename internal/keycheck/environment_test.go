package keycheck_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/keycheck"
)

func TestVariableInTheEnvironment(t *testing.T) {
	const untyped = "variable \"indices\" {}\nROLE(jsondecode(var.indices))END"
	for name, c := range map[string]struct{ code, value string }{
		"JSON":            {typedModule, `[{"names":["a"],"querry":"{}"}]`},
		"HCL":             {typedModule, "[{ names = [\"a\"], querry = \"{}\" }]\n"},
		"any type":        {"variable \"indices\" { type = any }\nROLE(var.indices)END", `[{ querry = "" }]`},
		"over a default":  {"variable \"indices\" {\ntype = list(TYPE)\ndefault = [BAD]\n}\nROLE(var.indices)END", `[{ querry = "" }]`},
		"text, to decode": {untyped, `[{"querry":"${"}]`},
	} {
		t.Run(name, func(t *testing.T) {
			split(c.code).enter(t)
			t.Setenv("TF_VAR_indices", c.value)
			report := checker.Root(t.Context(), ".")
			if len(report.Dropped) != 1 || !strings.HasPrefix(report.Dropped[0].String(), "TF_VAR_indices:1: kibana_role.r: elasticsearch.indices[].querry ") {
				t.Errorf("got %v", report)
			}
			t.Setenv("TF_VAR_indices", strings.ReplaceAll(c.value, "querry", "query"))
			wantReport(t, here)
		})
	}
}

func TestPrecedenceOfVariables(t *testing.T) {
	t.Setenv("TF_VAR_indices", `[{ querry = "" }]`)
	wantMarked(t, map[string]string{
		"a file replaces the environment":  typedModule + "-- terraform.tfvars\nindices = []",
		"a called module does not read it": call("m", "./m", "") + "-- m/main.tf\nvariable \"indices\" { default = [] }\nROLE(var.indices)END",
	})
	split(typedModule + "-- z.auto.tfvars\nindices = [BAD]\n-- bad.tfvars\nindices = [BAD]\n-- good.json\n{\"indices\": []}").enter(t)
	for given, want := range map[string]string{"": "z.auto.tfvars", "bad.tfvars good.json": "", "good.json bad.tfvars": "bad.tfvars"} {
		var got string
		for _, message := range (keycheck.Checker{VarFiles: strings.Fields(given)}).Paths(here).Dropped {
			got += message.File
		}
		if got != want {
			t.Errorf("%q: got a finding in %q, want %q", given, got, want)
		}
	}
}

func TestNoValueOfTheEnvironmentIsShown(t *testing.T) {
	const typed, path = "variable \"v\" { type = any }\n", "variable \"v\" {}\n"
	for name, c := range map[string]struct{ code, value, want string }{
		"beside the key":   {typed + "ROLE(var.v)END", `[{ querry = "hush" }]`, "querry"},
		"not valid":        {typed + "ROLE(var.v)END", `[{ hush hush`, "TF_VAR_v: it is not valid HCL or JSON"},
		"a bare word":      {typed + "ROLE(var.v)END", `hush.hush`, "cannot see into ${TF_VAR_v}"},
		"a call":           {typed + "ROLE(var.v)END", `hush(1)`, "cannot see into ${TF_VAR_v}"},
		"not JSON":         {path + "ROLE(jsondecode(var.v))END", `hush`, "not valid JSON"},
		"as a key":         {path + "ROLE([{ (var.v) = 1 }])END", `hush`, "a computed key"},
		"a file's name":    {path + `ROLE(yamldecode(file("${lower(var.v)}.yml")))END`, `HUSH`, "${tf_var_v}.yml:1"},
		"an absolute path": {path + `ROLE(yamldecode(file(abspath(var.v))))END`, `hush.yml`, "${TF_VAR_v}:1"},
		"a member":         {typed + `ROLE(yamldecode(file(var.v.path)))END`, `{ path = "hush.yml" }`, "${TF_VAR_v}:1"},
		"a map's key":      {typed + `ROLE(flatten([for k, _ in var.v : yamldecode(file("${k}.yml"))]))END`, `{ hush = 1 }`, "${TF_VAR_v}.yml:1"},
		"a decoded member": {path + `ROLE(yamldecode(file(jsondecode(var.v)[0])))END`, `["hush.yml"]`, "${TF_VAR_v}:1"},
		"a broken file":    {path + `ROLE(jsondecode(file(var.v)))END`, `hush.yml`, "of ${TF_VAR_v}: it is not valid JSON"},
		"a missing file":   {path + `ROLE(jsondecode(file(var.v)))END`, `hush`, "cannot see into jsondecode"},
		"a pattern":        {path + `ROLE(flatten([for f in fileset(".", "${var.v}.*") : yamldecode(file(f))]))END`, `hush`, "${TF_VAR_v}.*:1"},
	} {
		t.Run(name, func(t *testing.T) {
			split(c.code + "\n-- hush.yml\n- querry: a").enter(t)
			t.Setenv("TF_VAR_v", c.value)
			if got := fmt.Sprint(checker.Paths(here)); strings.Contains(got, "hush") || !strings.Contains(got, c.want) {
				t.Errorf("got %s, want %q", got, c.want)
			}
		})
	}
}

func TestPathInTheHomeFolder(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	split(`ROLE(yamldecode(file(abspath(pathexpand("~/a.yml")))))END`).enter(t)
	for key, want := range map[string][]string{
		"querry": {`~/a.yml:1: kibana_role.r: elasticsearch.indices[].querry is an unknown key. Did you mean "query"?`},
		"query":  nil,
	} {
		if err := os.WriteFile(home+"/a.yml", []byte("- "+key+": a"), 0o600); err != nil {
			t.Fatal(err)
		}
		wantReport(t, here, want...)
	}
	wantMarked(t, map[string]string{
		"any other path": "ROLE([for e in yamldecode(file(pathexpand(\"a\"))) : { query = try(e.query, null) }])END\n-- a\n- querry: a #!",
	})
}
