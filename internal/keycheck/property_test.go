package keycheck_test

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

// forms are expressions, with @ for a smaller one. The first few have none.
var forms = []string{
	"null", `"a.yaml"`, "1", "true", "[]", "{}", "BAD", "v", "k", "each.value", "var.typed", "var.free", "local.a", "module.m", "a.b.c",
	"[@, @]", "{ query = @, (@) = @ }", "(@).query", "(@)[@]", "(@)[*].names", "(@ ? @ : @)", `"${@}/${@}"`, "(@ == @)", "(!@ || @)",
	"[for k, v in @ : @ if @]", "{ for k, v in @ : k => @ }", "{ for k, v in @ : (@) => v... if @ }", "merge(@, @)", "merge((@)...)",
	"try(@, @)", "lookup(@, @, @)", "concat(@, @)", "flatten(@)", "keys(@)", "toset(@)", "zipmap(@, @)", "setproduct(@, @)",
	"contains(@, @)", "join(@, @)", `format("%s", @)`, "replace(@, @, @)", "abspath(@)", "fileset(path.module, @)", "yamldecode(file(@))",
	"jsondecode(@)", "jsonencode(@)", "provider::kibana::decode_role(@)", "provider::kibana::decode_role({ indices = @ })",
}

func expand(code string, random *rand.Rand, depth int) string {
	parts := strings.Split(code, "@")
	for i := range len(parts) - 1 {
		among := forms
		if depth == 0 {
			among = forms[:15]
		}
		form := among[random.IntN(len(among))]
		parts[i] += expand(form, random, depth-1)
	}
	return strings.Join(parts, "")
}

// The check turns a fault of its own into a note on the folder, which would hide every finding after it.
func TestAnyExpressionIsCheckedToTheEnd(t *testing.T) {
	split("-- a.yaml\n- querry: x\n-- m/main.tf" + typedModule + `output "query" { value = var.indices }`).enter(t)
	random := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		template := `variable "free" {}
			variable "typed" {
				type    = map(object({ names = list(TYPE), query = optional(any, @) }))
				default = @
			}
			locals { a = @ }
			resource "kibana_role" "r" {
				for_each      = @
				elasticsearch = { indices = @, remote_indices = [@] }
			}
		` + call("m", "./m", "for_each = @\nindices = @")
		code := shorthand.Replace(expand(template, random, 3))
		if err := os.WriteFile("main.tf", []byte(code), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, note := range checker.Root(t.Context(), ".").Unseen {
			if note.Line == 0 {
				t.Fatalf("%s, for\n%s", note, code)
			}
		}
	}
}
