package keycheck_test

import "testing"

func TestVariables(t *testing.T) {
	wantMarked(t, map[string]string{
		"default": `variable "v" {
			type    = list(TYPE)
			default = [BAD] #!
		}
		ROLE(var.v)END`,
		"default without a type": "variable \"v\" { default = [BAD] } #!\nROLE(var.v)END",
		"the type, with an empty default": `variable "v" {
			type    = map(list(object({ names = list(string), querry = optional(string) }))) #!
			default = {}
		}
		resource "kibana_role" "r" {
			for_each      = var.v
			elasticsearch = { indices = each.value }
		}`,
		"the type, with a null default": `variable "v" {
			type    = object({ indices = optional(set(object({ querry = string }))) }) #!
			default = null
		}
		resource "kibana_role" "r" { elasticsearch = var.v }`,
		"the type and the value": `variable "v" {
			type    = list(object({ names = list(string), querry = string })) #!
			default = [BAD] #!
		}
		ROLE(var.v)END`,
		"an optional attribute's default": `variable "v" {
			type    = object({ indices = optional(list(TYPE), [BAD]) }) #!
			default = {}
		}
		ROLE(var.v.indices)END`,
		"tuple": `variable "v" {
			type    = tuple([string, TYPE])
			default = ["a", BAD] #!
		}
		ROLE([var.v[1]])END`,
		"terraform.tfvars":      typedModule + "-- terraform.tfvars\nindices = [BAD] #!",
		"terraform.tfvars.json": typedModule + "-- terraform.tfvars.json\n{\"indices\": [\n{\"querry\": \"${\"}]} #!",
		"auto.tfvars":           typedModule + "-- a.auto.tfvars\nindices = [BAD] #!\n-- other.tfvars\nindices = [BAD]",
		"a later file wins": `variable "v" { default = [BAD] }
		ROLE(var.v)END
-- terraform.tfvars
v = [BAD]
-- terraform.tfvars.json
{"v": [{"querry": ""}]}
-- a.auto.tfvars.json
{"v": [{"querry": ""}]}
-- b.auto.tfvars
v = [BAD] #!`,
		"JSON syntax": `ROLE(var.v)END
-- v.tf.json
{"variable": {"v": {"description": "${", "type": "list(object({query = optional(string)}))",
"default": [{"querry": "${"}]}}} #!`,
		"no value":                 "variable \"v\" { type = list(TYPE) }\nROLE(var.v)END #?",
		"no value, only leaves":    "variable \"v\" { type = map(object({ names = set(string) })) }\nROLE([for t in var.v : { names = t.names }])END",
		"no value, optional query": "variable \"v\" { type = TYPE }\nROLE([{ query = var.v.query }])END #?",
		"a value decides no condition": `variable "env" { default = "dev" }
		locals { all = [{ env = "dev", entry = GOOD }, { env = "prod", entry = BAD }] } #!
		ROLE([for one in local.all : one.entry if one.env == var.env])END`,
		"nor chooses a key": `variable "env" { default = "dev" }
		locals { all = { dev = GOOD, prod = BAD } } #!
		ROLE([local.all[var.env]])END`,
	})
}

func TestKeysThatATypeDrops(t *testing.T) {
	const teams = `variable "teams" {
		type = map(object({ names = list(string), color = optional(string), query = optional(any) }))
	}
	resource "kibana_role" "r" {
		for_each      = var.teams
		elasticsearch = { indices = [{ names = each.value.names, query = each.value.query == null ? null : jsonencode(each.value.query) }] }
	}
	resource "kibana_space" "s" {
		for_each = var.teams
		color    = each.value.color
	}
-- terraform.tfvars
`
	wantMarked(t, map[string]string{
		"members taken one by one":        teams + `teams = { a = BAD } #!`,
		"a member that goes elsewhere":    teams + `teams = { a = { names = [], colour = "red", owner = "x" } }`,
		"a restriction that a type lacks": teams + `teams = { a = { names = [], field_security = {} } } #!`,
		"an object that reaches no role":  "variable \"v\" {\ntype = TYPE\ndefault = BAD\n}\noutput \"o\" { value = var.v }\nROLE([])END",
		"through merge and a copy": `variable "v" {
			type    = TYPE
			default = BAD #!
		}
		ROLE([{ for k, v in merge(var.v, { privileges = [] }) : k => v if k != "names" }])END`,
		"a parent of the entries": `variable "v" {
			type    = object({ indices = optional(list(TYPE), []) })
			default = { indexes = [GOOD] } #!
		}
		ROLE([for entry in var.v.indices : entry])END`,
	})
}

func TestKeysThatTheCodeUses(t *testing.T) {
	const entries = `locals { entries = [{ names = ["a"], owner = "x" }] }` + "\nROLE(local.entries)END\n"
	wantMarked(t, map[string]string{
		"unused":             `ROLE([{ names = ["a"], owner = "x" }])END #!`,
		"in an output":       entries + `output "o" { value = local.entries[*].owner }`,
		"in a resource":      entries + "resource \"a\" \"b\" {\nfor_each = { for e in local.entries : \"team-${e[\"owner\"]}\" => e }\n}",
		"in a dynamic block": entries + "resource \"a\" \"b\" {\ndynamic \"c\" {\nfor_each = local.entries\ncontent { d = lookup(c.value, \"owner\") }\n}\n}",
		"in a filter":        `ROLE([for e in [{ names = ["a"], enabled = true }] : e if e.enabled])END`,
		"by the caller, before a type drops it": `locals { entries = [{ names = ["a"], owner = "x" }] }
		output "o" { value = local.entries[0].owner }
		module "m" {
			source  = "./m"
			indices = local.entries
		}
-- m/main.tf` + typedModule,
		"declared in the type": `variable "v" {
			type    = list(object({ name = string, names = list(string) }))
			default = [{ name = "a", names = [] }]
		}
		resource "kibana_role" "r" {
			for_each      = { for e in var.v : e.name => e }
			elasticsearch = { indices = [each.value] }
		}`,
		"declared, and read from one element": `variable "v" {
			type    = list(object({ owner = string }))
			default = [{ owner = "a" },
			{ owner = "b" }]
		}
		output "o" { value = var.v[0].owner }
		ROLE(var.v)END`,
		"declared by one type, and dropped by the next": `variable "v" {
			type    = list(object({ names = list(string), owner = string,
			querry = string }))
			default = [{ names = [], owner = "a",
			querry = "" }] #!
		}
		` + call("m", "./m", "indices = var.v") + "-- m/main.tf" + typedModule,
		"comments": `ROLE([{ "//" = "a", _comment = "b",
			_query = "c" }])END #!`,
		"another object's key of that name": "locals { other = { owner = 1 } }\noutput \"o\" { value = local.other.owner }\nROLE([{ owner = 1 }])END #!",
		"a misspelled restriction":          "locals { e = BAD } #!\noutput \"o\" { value = local.e.querry }\nROLE([local.e])END",
		"removed by name":                   `ROLE([{ for k, v in { names = [], owner = 1, note = 1 } : k => v if !contains(["owner", "note"], k) }])END`,
		"kept by a filter":                  `ROLE([{ for k, v in BAD : k => v if k != "owner" }])END #!`,
		"replaced by merge":                 `resource "kibana_role" "r" { elasticsearch = merge({ indices = [BAD] }, { indices = [] }) }`,
		"of another sort of element": `locals { all = [{ kind = "index", spec = GOOD }, { kind = "space", spec = { id = 1 } }] }
		ROLE(concat([for one in local.all : one.spec if one.kind == "index"], [for one in local.all : one.kind == "space" ? GOOD : one.spec]))END`,
		"a branch that no element takes": `ROLE([for kind in ["a"] : kind == "a" ? GOOD : BAD])END #!`,
		"a loop over nothing":            `ROLE([for kind in [] : BAD])END #!`,
	})
}

func TestTypesOfOutputsAndOfConvert(t *testing.T) {
	const lacking = "list(object({ names = list(string) }))"
	reader := call("m", "./m", "") + "ROLE(module.m.o)END\n"
	wantMarked(t, map[string]string{
		"an output's type lacks it": reader + "-- m/main.tf\noutput \"o\" {\ntype = " + lacking + "\nvalue = [GOOD] #!\n}",
		"an output's type has it":   reader + "-- m/main.tf\noutput \"o\" {\ntype = list(TYPE)\nvalue = [BAD] #!\n}",
		"in JSON": reader + `-- m/main.tf.json
{"output": {"o": {"type": "` + lacking + `", "value": [{"names": [], "query": ""}]}}} #!`,
		"convert lacks it": "ROLE(convert([GOOD], " + lacking + "))END #!",
		"convert has it":   "ROLE(convert([BAD], list(TYPE)))END #!",
	})
}
