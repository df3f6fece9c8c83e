package keycheck_test

import (
	"strings"
	"testing"
)

func TestFallbackThatWidensTheRole(t *testing.T) {
	const team = "locals { t = { spcaes = [\"a\"] } } #!\n"
	for name, code := range map[string]string{
		"try":                    `ROLE([{ names = try(local.t.spaces, ["*"]) }])END`,
		"lookup":                 `ROLE([{ names = lookup(local.t, "spaces", ["logs-*"]) }])END`,
		"can":                    `ROLE([for t in [local.t] : { names = can(t.spaces) ? t.spaces : ["*"] }])END`,
		"through a function":     `ROLE([{ names = try([for s in local.t.spaces : lower(s)], ["*"]) }])END`,
		"from a variable":        "variable \"all\" { default = [\"*\"] }\nROLE([{ names = try(local.t.spaces, var.all) }])END",
		"the privilege all":      `ROLE([{ privileges = try(local.t.spaces, ["all"]) }])END`,
		"an empty except":        `ROLE([{ field_security = { except = try(local.t.spaces, []) } }])END`,
		"no field_security":      `ROLE([{ field_security = try({ grant = local.t.spaces }, null) }])END`,
		"no query":               `ROLE([{ query = try(jsonencode(local.t.spaces), null) }])END`,
		"coalesce":               `ROLE([{ names = coalesce(try(local.t.spaces, null), ["*"]) }])END`,
		"not can":                `ROLE([for t in [local.t] : { names = !can(t.spaces) ? ["*"] : t.spaces }])END`,
		"can in parentheses":     `ROLE([{ names = (can(local.t.spaces)) ? local.t.spaces : ["*"] }])END`,
		"not can in parentheses": `ROLE([for t in [local.t] : { names = (!(can((t.spaces)))) ? ["*"] : t.spaces }])END`,
		"match_all":              `ROLE([{ query = jsonencode(try(local.t.spaces, { match_all = {} })) }])END`,
		"match_all encoded":      `ROLE([{ query = try(jsonencode(local.t.spaces), jsonencode({ match_all = {} })) }])END`,
		"match_all as text":      `ROLE([{ query = lookup(local.t, "spaces", "{\"match_all\": {}}") }])END`,
		"nothing before a star":  `ROLE([{ names = ["${try(local.t.spaces[0], "")}*"] }])END`,
		"nothing in a format":    `ROLE([{ names = [format("*%s*", try(local.t.spaces[0], ""))] }])END`,
		"the last of several":    `ROLE([{ names = try(local.t.spaces, local.t.other, ["*"]) }])END`,
		"among several owners":   `ROLE([for t in [{ spaces = ["b"] }, local.t] : { names = try(t.spaces, ["*"]) }])END`,
	} {
		t.Run(name, func(t *testing.T) {
			compareMarks(t, split(team+code))
			fixed := strings.NewReplacer("spcaes", "spaces", "#!", "").Replace(team)
			compareMarks(t, split(fixed+code))
		})
	}
}

// A narrow fallback excuses any other misspelled key, as "a narrow one" shows below.
func TestMisspelledRestrictionIsReportedWithANarrowFallback(t *testing.T) {
	for name, code := range map[string]string{
		"query": `locals { t = { querry = "{}" } } #!
		ROLE([{ query = try(local.t.query, "{}") }])END`,
		"field_security": `locals { t = { field_securty = { grant = ["a"] } } } #!
		ROLE([{ field_security = try(local.t.field_security, { grant = ["b"] }) }])END`,
		"except": `locals { t = { exept = ["a"] } } #!
		ROLE([{ field_security = { grant = ["*"], except = try(local.t.except, ["b"]) } }])END`,
	} {
		t.Run(name, func(t *testing.T) { compareMarks(t, split(code)) })
	}
}

func TestFallbackThatHidesNothing(t *testing.T) {
	const team = "locals { t = { spcaes = [\"a\"], owner = \"b\" } }\n"
	wantMarked(t, map[string]string{
		"a narrow one":          team + `ROLE([{ names = try(local.t.spaces, ["a"]) }])END`,
		"match_none":            team + `ROLE([{ query = jsonencode(try(local.t.spaces, { match_none = {} })) }])END`,
		"a pattern with a word": team + `ROLE([{ names = ["logs-${try(local.t.spaces[0], "")}"] }])END`,
		"a word before a star":  team + `ROLE([{ names = ["${try(local.t.spaces[0], "none")}*"] }])END`,
		"nothing resembles it":  team + `ROLE([{ names = try(local.t.patterns, ["*"]) }])END`,
		"a table":               `ROLE([for k in ["team2"] : { names = lookup({ team3 = [] }, k, ["*"]) }])END`,
		"a narrow grant":        team + `ROLE([{ field_security = { grant = try(local.t.spaces, []) } }])END`,
		"a part of a query":     `ROLE([{ query = jsonencode({ term = { a = try(data.a.b.c.tenant, "none") } }) }])END`,
		"a description":         team + `resource "kibana_role" "r" { description = try(local.t.spaces, "Reads *") }`,
		"the key is read":       team + "output \"o\" { value = local.t.spcaes }\n" + `ROLE([{ names = try(local.t.spaces, ["*"]) }])END`,
		"it reaches no role":    team + "output \"o\" { value = try(local.t.spaces, [\"*\"]) }\nROLE([])END",
		"it decides a branch":   `ROLE([for e in [{ kinds = 1, id = 1 }] : e if try(e.kind, "other") == "index"])END`,
		"another's is not wide": team + `ROLE([for t in [{ spaces = ["*"] }, local.t] : { names = try(t.spaces, []) }])END`,
	})
}

func TestFallbackOnWhatCannotBeSeen(t *testing.T) {
	const entries = "ROLE([for e in local.all : { names = e.names, query = try(e.query, null) }])END\n"
	wantMarked(t, map[string]string{
		"a template":    entries + `locals { all = yamldecode(templatefile("a", {})) } #?`,
		"a data source": entries + `locals { all = jsondecode(data.http.a.body) } #?`,
		"a workspace":   entries + `locals { all = yamldecode(file("${terraform.workspace}.yml")) } #?`,
		"remote state":  `ROLE([{ query = try(data.terraform_remote_state.a.outputs.query, null) }])END #?`,
		"lookup":        `ROLE([for e in data.a.b.c : { query = lookup(e, "filter", null) }])END #?`,
		"encoded":       `ROLE([for e in data.a.b.c : { query = try(jsonencode(e.query), null) }])END #?`,
		"can":           `ROLE([for e in data.a.b.c : { query = can(e.query) ? e.query : null }])END #?`,
		"a wildcard":    `ROLE([for e in data.a.b.c : { names = try(e.names, ["*"]) }])END #?`,

		"no fallback":            `ROLE([for e in data.a.b.c : { names = e.names, query = e.query }])END`,
		"a narrow fallback":      `ROLE([for e in data.a.b.c : { names = try(e.names, []) }])END`,
		"a resource's attribute": `ROLE([{ query = try(data.a.b.query, null) }])END`,
		"what decode_role gives": `ROLE([for e in provider::kibana::decode_role(data.a.b.c).elasticsearch.indices : { query = try(e.query, null) }])END`,
	})
}

func TestItemsThatCanFilters(t *testing.T) {
	const items = "locals { all = [{ keep_days = 7 },\nBAD] } #!\n"
	wantMarked(t, map[string]string{
		"kept if it has a key": items + `ROLE([for item in local.all : item if can(item.names)])END`,
		"kept if it lacks one": items + `ROLE([for item in local.all : item if !can(item["keep_days"])])END`,
		"from a file":          "ROLE([for item in yamldecode(file(\"a\")) : item if can(item.names)])END\n-- a\n- keep_days: 7\n- {names: [a], querry: b} #!",
		"deeper":               `ROLE([for item in [{ spec = { id = 1 } }, { spec = BAD }] : item.spec if can(item.spec.names)])END #!`,
		"it may have the key":  `ROLE([for item in [merge({ querry = 1 }, var.a ? { names = [] } : {})] : item if can(item.names)])END #!`,
		"split by a restriction": `locals { all = [BAD] } #!
		ROLE(concat([for e in local.all : { query = e.query } if can(e.query)], [for e in local.all : {} if !can(e.query)]))END`,
		"split, for for_each": `locals { all = { a = BAD } } #!
		resource "kibana_role" "open" { for_each = { for name, e in local.all : name => e if !can(e.query) } }`,
		"no item passes": `ROLE([for item in [{ id = 1 }] : BAD if can(item.names)])END #!`,
	})
}
