package keycheck_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestUnknownKeysAtEachLevel(t *testing.T) {
	files{"main.tf": roleWith(`descripton = "x"
id = "x"
elasticsearch = {
  clusters = []
  indices = [{ names = ["a"], querry = "{}" }, { "field_securty" = {} }]
  remote_indices = [{ clusters = ["a"], field_security = { grant = [], exept = [] } }]
  remote_cluster = [{ "some thing" : 1 }]
}
kibana {}`)}.enter(t)
	const at = "main.tf:%d: kibana_role.r: %s"
	wantReport(t, here,
		fmt.Sprintf(at, 2, `descripton is an unknown key. Did you mean "description"?`),
		fmt.Sprintf(at, 3, `id is an unknown key. Known keys: description, elasticsearch, kibana, metadata, name.`),
		fmt.Sprintf(at, 5, `elasticsearch.clusters is an unknown key. Did you mean "cluster"?`),
		fmt.Sprintf(at, 6, `elasticsearch.indices[].field_securty is an unknown key. Did you mean "field_security"?`),
		fmt.Sprintf(at, 6, `elasticsearch.indices[].querry is an unknown key. Did you mean "query"?`),
		fmt.Sprintf(at, 7, `elasticsearch.remote_indices[].field_security.exept is an unknown key. Did you mean "except"?`),
		fmt.Sprintf(at, 8, `elasticsearch.remote_cluster[]."some thing" is an unknown key. Known keys: clusters, privileges.`),
		fmt.Sprintf(at, 10, `kibana is an unknown block. Write it as an attribute: kibana = ...`))
}

// locals has one misspelled key, on line 2. The other keys that a role lacks must never be taken for a role's.
const locals = `locals {
  bad   = { bse = [] }
  good  = { base = [] }
  list  = [local.good, local.bad]
  teams = { a = { owner = "x", entry = local.good }, b = { owner = "y", entry = local.bad } }
}`

func TestExpressionsThatAreFollowed(t *testing.T) {
	for _, attributes := range []string{
		`kibana = [local.bad]`,
		`kibana = (local.list)`,
		`kibana = "${local.list}"`,
		`kibana = [local.list[1], local.teams["a"].entry]`,
		`kibana = [local.teams.b.entry]`,
		`kibana = [local.teams[var.team].entry]`,
		`kibana = var.on ? [local.bad] : null`,
		`kibana = var.on ? [] : [local.bad]`,
		`kibana = [for space in var.spaces : local.bad]`,
		`kibana = [for name, team in local.teams : team.entry if name != "c"]`,
		`kibana = values({ for space in var.spaces : space => local.bad })`,
		`kibana = { for team in local.teams : team.owner => team.entry... }["y"]`,
		`kibana = [{ for k, v in local.bad : k => v if v != null }]`,
		`kibana = [merge(local.good, local.bad)]`,
		`kibana = [merge(local.list...)]`,
		`kibana = concat([local.good], [local.bad])`,
		`kibana = [concat([local.good], [local.bad])[1]]`,
		`kibana = flatten([for s in var.spaces : [[local.good], [for t in var.teams : local.bad]]])`,
		`kibana = distinct(reverse(tolist(toset(slice(local.list, 0, 2)))))`,
		`kibana = [try(local.teams.c.entry, coalesce(null, local.bad))]`,
		`kibana = [lookup(local.teams.b, "entry")]`,
		`kibana = [lookup(local.teams.a, "other", local.bad)]`,
		`kibana = [element(local.list, count.index), one(local.list)]`,
		`kibana = values(zipmap(var.names, local.list))`,
		`kibana = values(local.teams)[*].entry`,
		`kibana = local.bad[*]`,
		`kibana = concat(provider::kibana::decode_role(var.json).kibana, [local.bad])`,
		"for_each = local.teams\nkibana = [each.value.entry]",
		"for_each = { for name, team in local.teams : name => [team.entry] }\nkibana = each.value",
	} {
		t.Run(attributes, func(t *testing.T) {
			files{"locals.tf": locals, "main.tf": roleWith(attributes)}.enter(t)
			wantReport(t, here, misspelled("locals.tf:2"))
		})
	}
}

func TestNothingToReport(t *testing.T) {
	for _, attributes := range []string{
		`kibana = [local.list[0], local.teams.a.entry, lookup(local.teams.a, "entry", null)]`,
		`kibana = [for local in [{ bad = {} }] : local.bad]`,
		`kibana = [{ spaces = var.spaces, feature = { anything = ["all"], (var.id) = var.privileges } }]`,
		"name = var.name\nmetadata = jsonencode({ anything = var.x })",
		`elasticsearch = { cluster = module.m.cluster, indices = [{ query = file("q"), field_security = var.fields }] }`,
		`elasticsearch = provider::kibana::decode_role(file("a.json")).elasticsearch`,
		`elasticsearch = { for k, v in provider::kb::decode_role(var.a).elasticsearch : k => v if k != "run_as" }`,
		"for_each = { for f in fileset(\".\", \"*\") : f => provider::kibana::decode_role(file(f)) }\n" +
			"elasticsearch = each.value.elasticsearch\nkibana = [for e in each.value.kibana : merge(e, { base = [] })]",
		"elasticsearch = data.kibana_role.a.elasticsearch\nkibana = kibana_role.b[0].kibana",
		"count = 1\nprovider = kibana.b\ndepends_on = []\nlifecycle {}\nprovisioner \"local-exec\" {}\nconnection {}",
		"}\ndata \"kibana_role\" \"d\" { other = 1 }\nresource \"other\" \"o\" {\nkibana = [local.bad]",
	} {
		t.Run(attributes, func(t *testing.T) {
			files{"locals.tf": locals, "main.tf": roleWith(attributes)}.enter(t)
			wantReport(t, here)
		})
	}
}

func TestWhatCannotBeSeenIsNamed(t *testing.T) {
	_, err := os.Stat("missing")
	notFound := errors.Unwrap(err).Error()
	for attributes, want := range map[string]string{
		`elasticsearch = var.es`:                      "elasticsearch is not fully checked: cannot see into var.es.",
		`kibana = concat([], module.m.entries)`:       "kibana[] is not fully checked: cannot see into module.m.entries.",
		`kibana = yamldecode(file("a")).kibana`:       "kibana is not fully checked: cannot see into yamldecode(...): " + notFound + ".",
		`kibana = [for e in var.list : merge(e, {})]`: "kibana[] is not fully checked: cannot see into var.list.",
		"for_each = var.all\nkibana = each.value.x":   "kibana is not fully checked: cannot see into var.all.",
		`kibana = local.missing`:                      "kibana is not fully checked: cannot see into local.missing.",
		`kibana = lookup()`:                           "kibana is not fully checked: cannot see into lookup(...).",
		`kibana = [{ (var.key) = [] }]`:               "kibana[] is not fully checked: cannot see into var.key.",

		`kibana = [{ for k, v in { a = 1 } : k => v if k != var.a }]`: "kibana[] is not fully checked: cannot see a computed key.",
	} {
		t.Run(attributes, func(t *testing.T) {
			files{"main.tf": roleWith(attributes)}.enter(t)
			wantReport(t, here, "note main.tf:2: kibana_role.r: "+want)
		})
	}
}

func TestSharedValueIsReportedOnce(t *testing.T) {
	first := roleWith(`kibana = [local.bad, local.bad]`)
	files{"locals.tf": locals, "main.tf": first + strings.Replace(first, `"r"`, `"s"`, 1)}.enter(t)
	wantReport(t, here, misspelled("locals.tf:2"))
}

func TestCycle(t *testing.T) {
	files{"main.tf": "locals {\na = concat(local.b, [{ bse = [] }])\nb = local.a\n}\n" + roleWith(`kibana = local.a`)}.enter(t)
	wantReport(t, here, misspelled("main.tf:2"),
		"note main.tf:2: kibana_role.r: kibana[] is not fully checked: cannot see into local.a, which depends on itself.")
}

// chain has locals that each use the one before, in place of @.
func chain(length int, step string) files {
	var code strings.Builder
	code.WriteString("locals {\nl0 = [{ bse = [] }]\n")
	for i := range length {
		previous := fmt.Sprintf("local.l%d", i)
		fmt.Fprintf(&code, "l%d = %s\n", i+1, strings.ReplaceAll(step, "@", previous))
	}
	return files{"main.tf": code.String() + "}\n" + roleWith(fmt.Sprintf("kibana = local.l%d", length))}
}

// Following each path would take 2^200 steps.
func TestLocalsThatMultiply(t *testing.T) {
	for _, step := range []string{"concat(@, @)", "var.a ? @ : @", "flatten([@, @])", "[for a in @ : merge(a, a, @[0])]"} {
		chain(200, step).enter(t)
		wantReport(t, here, misspelled("main.tf:2"))
	}
}

func TestEndlessChainIsNamed(t *testing.T) {
	chain(10_000, "@").enter(t)
	wantReport(t, here,
		"note main.tf: not checked: a value is past the limit of 10,000 references in a chain",
		"note main.tf:3: kibana_role.r: kibana is not fully checked: cannot see into a chain of references this long.")
}
