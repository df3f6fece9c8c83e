package keycheck_test

import (
	"fmt"
	"testing"

	"terraform-provider-kibana/internal/keycheck"
)

func call(name, source, arguments string) string {
	return "module \"" + name + "\" {\nsource = \"" + source + "\"\n" + arguments + "\n}\n"
}

const manifest = `{"Modules": [{"Key": "", "Dir": "."}, {"Key": "m", "Dir": "cache/m/sub"}, {"Key": "m.inner.deep", "Dir": "cache/deep"}]}`

func TestModules(t *testing.T) {
	passes := "\nvariable \"indices\" {}\n"
	wantMarked(t, map[string]string{
		"argument": call("m", "./m", "indices = [BAD] #!") + "-- m/main.tf" + typedModule,
		"only the call that is wrong": call("a", "./m", "indices = [GOOD]") + call("b", "./m", "indices = [BAD] #!") +
			"-- m/main.tf" + typedModule,
		"for_each": call("m", "./m", "for_each = { a = GOOD, b = BAD } #!\nindices = [each.value]") + "-- m/main.tf" + typedModule,
		"count":    call("m", "./m", "count = 0\nindices = [[BAD][count.index]] #!") + "-- m/main.tf" + typedModule,
		"downloaded, at any depth": call("m", "git::https://example.com/m.git//sub", "indices = [BAD] #!") +
			"-- .terraform/modules/modules.json\n" + manifest +
			"\n-- cache/m/sub/main.tf" + passes + call("inner", "../inner", "indices = var.indices") +
			"-- cache/m/inner/main.tf" + passes + call("deep", "example/roles/kibana", "indices = var.indices") +
			"-- cache/deep/main.tf" + typedModule,
		"not installed":            "module \"m\" { source = \"example/roles/kibana\" } #?",
		"folder that is not there": "module \"m\" { source = \"./m\" } #?",
		"folder that none calls":   "-- m/main.tf\nROLE([BAD])END",
		"default":                  call("m", "./m", "") + "-- m/main.tf\nvariable \"v\" { default = [BAD] } #!\nROLE(var.v)END\n-- m/terraform.tfvars\nv = []",
		"default that is replaced": call("m", "./m", "v = []") + "-- m/main.tf\nvariable \"v\" { default = [BAD] }\nROLE(var.v)END",
		"default in place of null": call("m", "./m", "v = null") + "-- m/main.tf\nvariable \"v\" {\nnullable = false\ndefault = [BAD] #!\n}\nROLE(var.v)END",
		"output":                   call("m", "./m", "") + "ROLE(module.m.a)END\n-- m/main.tf\noutput \"a\" { value = [BAD] } #!\noutput \"b\" { value = [BAD] }",
		"outputs of instances": call("m", "./m", "for_each = { a = [BAD] } #!\nindices = each.value") +
			"ROLE(flatten([for one in module.m : one.o]))END\n-- m/main.tf" + passes + `output "o" { value = var.indices }`,
		"output of a counted call": call("m", "./m", "count = 1") + "ROLE(module.m[0].a)END\n-- m/main.tf\noutput \"a\" { value = [BAD] } #!",
		"modules that use each other": call("a", "./m", "indices = module.b.fixed") + call("b", "./m", "indices = module.a.o") +
			"ROLE(module.b.o)END\n-- m/main.tf" + passes + "output \"o\" { value = var.indices }\noutput \"fixed\" { value = [BAD] } #!",
		"remote state": "ROLE(data.terraform_remote_state.a.outputs.indices)END #?",
		"leaves that cannot be seen": `resource "kibana_role" "r" {
			for_each      = data.external.teams.result
			elasticsearch = { indices = [for name in split(",", each.value) : { names = [name], query = aws_thing.a.query }] }
			kibana        = [{ spaces = [kibana_space.a[each.key].id], feature = { for f in data.kibana_features.all.ids : f => ["read"] } }]
		}`,
	})
}

func TestDataFolderInTheEnvironment(t *testing.T) {
	t.Setenv("TF_DATA_DIR", "data")
	wantMarked(t, map[string]string{"module": call("m", "example/roles/kibana", "indices = [BAD] #!") +
		"-- data/modules/modules.json\n" + manifest + "\n-- cache/m/sub/main.tf" + typedModule})
}

func TestCalledFolderIsNoRootModule(t *testing.T) {
	split("-- a/main.tf" + typedModule + "-- live/main.tf\n" + call("m", "../a", "indices = [BAD]")).enter(t)
	const want = `live/main.tf:3: module.m.kibana_role.r: elasticsearch.indices[].querry is dropped: ` +
		`the type of var.indices does not have it. Did you mean "query"?`
	wantReport(t, here, want)
	wantReport(t, []string{"live"}, want)
	wantReport(t, []string{"a"}, "note a/main.tf:2: kibana_role.r: elasticsearch.indices[] is not fully checked: cannot see into var.indices.")
}

func TestBrokenModuleOutsideThePathsIsANote(t *testing.T) {
	split("-- a/main.tf\n" + call("m", "../b", "") + "-- b/main.tf\nresource \"kibana_role\" {}").enter(t)
	wantReport(t, []string{"a"}, "note b/main.tf: not checked: line 1: a resource must have a type and a name")
}

func TestOverrideFiles(t *testing.T) {
	wantMarked(t, map[string]string{
		"role":     "ROLE([BAD])END\n-- a_override.tf\nROLE([GOOD])END",
		"in turn":  "ROLE([GOOD])END\n-- a_override.tf\nROLE([BAD])END\n-- override.tf\nROLE([BAD])END #!",
		"the rest": "ROLE([BAD])END #!\n-- override.tf.json\n{\"resource\": {\"kibana_role\": {\"r\": {\"name\": \"a\"}}}}",
		"local":    "locals { a = [BAD] }\nROLE(local.a)END\n-- a_override.tf\nlocals { a = [] }",
		"variable": typedModule + "-- override.tf\nvariable \"indices\" { default = [BAD] } #!",
		"call":     call("m", "./m", "indices = [BAD]") + "-- override.tf\nmodule \"m\" { indices = [] }\n-- m/main.tf" + typedModule,
	})
}

func TestEachCLIReadsItsOwnFiles(t *testing.T) {
	split("ROLE([BAD])END\n-- main.tofu\nROLE(local.a)END\n-- only.tofu\nlocals { a = [BAD] }").enter(t)
	for cli, want := range map[keycheck.CLI]string{keycheck.Terraform: "main.tf", keycheck.OpenTofu: "only.tofu", keycheck.EitherCLI: "main.tfonly.tofu"} {
		report := keycheck.Checker{CLI: cli}.Root(t.Context(), ".")
		got := ""
		for _, message := range report.Dropped {
			got += message.File
		}
		if got != want || len(report.Unseen) > 0 {
			t.Errorf("CLI %d: got %v, want %s", cli, report, want)
		}
	}
}

func TestOtherProvidersRoles(t *testing.T) {
	requires := func(local, source string) string {
		return "terraform {\nrequired_providers {\n" + local + " = { source = \"" + source + "\" }\n}\n}\n"
	}
	wantMarked(t, map[string]string{
		"by another name":         requires("old", "disaster37/kibana") + roleWith("provider = old.a\nkibana {}"),
		"by the same name":        requires("kibana", "registry.terraform.io/disaster37/kibana") + roleWith("kibana = [{ features = [] }]"),
		"a fork":                  requires("kibana", "example/kibana") + roleWith("elasticsearch {}"),
		"this one":                requires("kibana", checker.Address) + roleWith("kibana {} #!"),
		"this one, from a mirror": requires("kb", "example.com/a/kibana") + roleWith("provider = kb\nkibana = [{ bse = [] }] #!"),
	})
}

func TestStaleInstallation(t *testing.T) {
	const registry = "registry.terraform.io/example/roles/kibana"
	for _, c := range []struct {
		written, version, installed, mark string
	}{
		{"git::https://example.com/m.git?ref=v2", "", "git::https://example.com/m.git?ref=v1", "#?"},
		{"git::https://example.com/m.git?ref=v1", "", "git::https://example.com/m.git?ref=v1", ""},
		{"git::https://example.com/m.git", "", "git::https://example.com/m.git//sub", "#?"},
		{"https://example.com/m-1.2.1.zip", "", "https://example.com/m-1.1.2.zip", "#?"},
		{"github.com/a/b/sub?ref=x/y&depth=1", "", "git::https://github.com/a/b.git//sub?depth=1&ref=x%2Fy", ""},
		{"git@github.com:a/b.git", "", "git::ssh://git@github.com/a/b.git", ""},
		{"bucket.s3-eu-west-1.amazonaws.com/m.zip", "", "s3::https://s3-eu-west-1.amazonaws.com/bucket/m.zip", ""},
		{"example/roles/kibana", `version = "~> 1.1"`, registry, ""},
		{"example/roles/kibana", `version = ">= 2"`, registry, "#?"},
		{"other/roles/kibana", "", registry, "#?"},
	} {
		wantMarked(t, map[string]string{c.written: fmt.Sprintf(`module "m" { %s
			source = %q
			%s
			indices = [BAD] #!
		}
-- .terraform/modules/modules.json
{"Modules": [{"Key": "m", "Dir": "cache", "Source": %q, "Version": "1.2.0"}]}
-- cache/main.tf`, c.mark, c.written, c.version, c.installed) + typedModule})
	}
}
