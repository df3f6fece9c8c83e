package keycheck_test

import (
	"strings"
	"testing"
)

const badYAML = "- names: [a]\n  querry: x #!\n"

func TestDecodedFiles(t *testing.T) {
	wantMarked(t, map[string]string{
		"YAML":               `ROLE(yamldecode(file("a.yaml")))END` + "\n-- a.yaml\n" + badYAML,
		"JSON":               `ROLE(jsondecode(file("${path.root}/a.json")).indices)END` + "\n-- a.json\n{\"indices\": [\n{\"querry\": 1}]} #!",
		"beside its module":  call("m", "./m", "") + "-- m/main.tf\n" + `ROLE(yamldecode(file("${path.module}/a.yaml")))END` + "\n-- m/a.yaml\n" + badYAML,
		"beside the root":    call("m", "./m", `path = "a"`) + "-- m/main.tf\nvariable \"path\" {}\n" + `ROLE(yamldecode(file(format("%s.yaml", var.path))))END` + "\n-- a.yaml\n" + badYAML,
		"named by a default": `variable "env" { default = "a" }` + "\n" + `ROLE(yamldecode(file(join("/", [path.module, "${var.env}.yaml"]))))END` + "\n-- a.yaml\n" + badYAML,
		"fileset": `resource "kibana_role" "r" {
			for_each      = { for f in fileset(path.module, "roles/**/*.{yaml,yml}") : trimsuffix(basename(f), ".yaml") => yamldecode(file(f)) if f != "roles/skip.yml" }
			elasticsearch = { indices = each.value }
		}
-- roles/skip.yml
- querry: x
-- roles/other.txt
- querry: x
-- roles/b.yml
` + badYAML + "-- roles/deep/er/a.yaml\n" + badYAML,
		"each.key": `resource "kibana_role" "r" {
			for_each      = fileset("roles", "*")
			elasticsearch = { indices = endswith(each.key, ".json") ? jsondecode(file("roles/${each.key}")) : yamldecode(file("roles/${each.key}")) }
		}
-- roles/a.json
[]
-- roles/b.yaml
` + badYAML,
		"into a typed variable": call("m", "./m", `indices = yamldecode(file("a.yaml"))`) + "-- m/main.tf" + typedModule + "-- a.yaml\n" + badYAML,
		"read with try":         `ROLE([for e in yamldecode(file("a.yaml")) : { names = e.names, query = try(e.query, null) }])END` + "\n-- a.yaml\n" + badYAML + "  owner: x",
		"read with lookup":      `ROLE([for e in yamldecode(file("a.yaml")) : { query = lookup(e, "query", null) }])END` + "\n-- a.yaml\n" + badYAML,
		"anchors": `ROLE(yamldecode(file("a.yaml")).indices)END
-- a.yaml
base: &base
  names: [a]
  querry: x #!
indices:
  - <<: *base
    names: [b]`,
		"heredoc":                  "locals {\na = yamldecode(<<-EOT\n  - names: [a]\n    querry: x #!\n  EOT\n)\n}\nROLE(local.a)END",
		"encoded and decoded":      `ROLE(jsondecode(jsonencode([BAD])))END #!`,
		"missing":                  `ROLE(yamldecode(file("a.yaml")))END #?`,
		"missing on purpose":       `ROLE(concat(try(yamldecode(file("a")), []), fileexists("b") ? jsondecode(file("b")) : []))END`,
		"broken":                   `ROLE(yamldecode(file("a.yaml")))END #?` + "\n-- a.yaml\n[",
		"an anchor inside itself":  `ROLE(yamldecode(file("a.yaml")))END #?` + "\n-- a.yaml\n&a [*a]",
		"a path that is not known": `ROLE(yamldecode(file(data.a.b.path)))END #?`,
		"a template":               `ROLE(yamldecode(templatefile("a.yaml", {})))END #?`,
	})
}

func TestDecodeRole(t *testing.T) {
	decoded := func(argument string) string {
		return `resource "kibana_role" "r" { elasticsearch = provider::kibana::decode_role(` + argument + `).elasticsearch }`
	}
	const entry = `{ names = [a.b.c], querry = "{}" }`
	wantMarked(t, map[string]string{
		"Kibana's shape":        decoded(`{ elasticsearch = { indices = [`+entry+`] } }`) + " #!",
		"Elasticsearch's shape": decoded(`{ cluster = [], run_as = a.b.c, applications = [{ application = "a" }], indices = [`+entry+`] }`) + " #!",
		"keyed by name":         decoded(`{ analyst = { indices = [`+entry+`], transient_metadata = { enabled = true } } }`) + " #!",
		"as JSON text":          decoded(`jsonencode({ indices = [`+entry+`] })`) + " #!",
		"a GET's reply":         decoded(`{ name = a.b.c, _transform_error = [], metadata = { a = 1 }, kibana = [{ _reserved = [], feature = { a = [] } }] }`),
		"a query as an object":  decoded(`{ indices = [{ names = a.b.c, query = { term = { a = 1 } } }] }`),
		"what cannot be seen":   decoded(`{ elasticsearch = a.b.c, kibana = yamldecode(templatefile("a", {})) }`),
		"after a type":          "variable \"v\" {\ntype = list(TYPE)\ndefault = [BAD] #!\n}\n" + decoded(`{ elasticsearch = { indices = var.v } }`),
		"decode_roles, into a module": call("m", "./m", `for_each = provider::kibana::decode_roles({ for f in fileset(".", "*") : f => filebase64(f) })
			indices = each.value.elasticsearch.indices`) + "-- m/main.tf" + typedModule,
	})
}

func TestRepeatedKeys(t *testing.T) {
	wantMarked(t, map[string]string{
		"in an entry":        "ROLE([{ names = [\"hr\"]\n\"names\" = [\"*\"] }])END #!",
		"in a query":         "ROLE([{ query = jsonencode({ bool = { must = 1, must = 2 } }) }])END #!",
		"in feature":         roleWith(`kibana = [{ feature = { a = ["read"], a = ["all"] } }] #!`),
		"in for_each":        roleWith("for_each = { a = [], a = [] } #!\nkibana = each.value"),
		"in a .tfvars file":  typedModule + "-- terraform.tfvars\nindices = [{ names = [], names = [] }] #!",
		"in YAML":            `ROLE(yamldecode(file("a")))END` + "\n-- a\n- names: [a]\n  names: [b] #!",
		"in JSON":            `ROLE(jsondecode(file("a")))END` + "\n-- a\n[{\"names\": [], \"names\": []}] #!",
		"outside every role": "locals { a = { color = 1, color = 2, entry = GOOD } }\nROLE([local.a.entry])END",
		"by merge":           `ROLE([merge(GOOD, GOOD)])END`,
	})
}

func TestIgnoreChanges(t *testing.T) {
	ignoring := func(list string) string { return roleWith("lifecycle {\nignore_changes = " + list + "\n}") }
	wantMarked(t, map[string]string{
		"an entry":                ignoring("[description, kibana[0]] #!"),
		"a key of an entry":       ignoring("[elasticsearch.indices[1].query] #!"),
		"quoted":                  ignoring(`["elasticsearch.remote_indices[0]"] #!`),
		"whole lists":             ignoring(`[kibana, elasticsearch.indices, elasticsearch["cluster"], metadata]`),
		"all":                     ignoring("all"),
		"JSON syntax":             "-- a.tf.json\n" + `{"resource": {"kibana_role": {"r": {"lifecycle": {"ignore_changes": ["kibana[0].base"]}}}}} #!`,
		"kept by an override":     ignoring("[kibana[0]] #!") + "-- override.tf\n" + roleWith("lifecycle { prevent_destroy = true }"),
		"kept by an empty list":   ignoring("[kibana[0]] #!") + "-- override.tf\n" + ignoring("[]"),
		"replaced by an override": ignoring("[kibana[0]]") + "-- override.tf\n" + ignoring("[name]"),
	})
}

func TestValuesAreNeverPrinted(t *testing.T) {
	split(`variable "key" { default = "SECRET" }
		ROLE(concat([{ (var.key) = 1, names = ["SECRET"], names = [], querry = "SECRET" }],
		yamldecode(file("a.yaml")), jsondecode(file("a.json")), yamldecode(file(var.key)), jsondecode("SECRET")))END
-- a.yaml
*SECRET
-- a.json
SECRET`).enter(t)
	report := checker.Root(t.Context(), ".")
	if len(report.Dropped) != 2 || len(report.Unseen) != 5 {
		t.Errorf("got %v", report)
	}
	for _, message := range append(report.Dropped, report.Unseen...) {
		if strings.Contains(message.String(), "SECRET") {
			t.Error(message)
		}
	}
}
