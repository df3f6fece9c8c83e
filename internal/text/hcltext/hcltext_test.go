package hcltext_test

import (
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-kibana/internal/text/hcltext"
)

// Users' states hold these labels, so they must not change between releases.
func TestUniqueLabel(t *testing.T) {
	for name, want := range map[string]string{
		"analyst":  "analyst",
		"Analyst":  "Analyst",
		"team-a_1": "team-a_1",
		"for":      "for",
		"1st role": "_1st_role--5c26fbec",
		"1st-role": "_1st_role--53766abb",
		`q"${x}`:   "q_x_--ea7b0dbc",
		"Sales EU": "sales_eu--b9479485",
		"sales eu": "sales_eu--3351917c",
		"-":        "_--3973e022",
	} {
		got := hcltext.UniqueLabel(name)
		if got != want || !hclsyntax.ValidIdentifier(got) {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
		if got != name && hcltext.UniqueLabel(got) == got {
			t.Errorf("the roles %q and %q have one label", name, got)
		}
	}
}

// everyText lists the texts that are up to length pieces long.
func everyText(length int, pieces ...string) []string {
	texts := []string{""}
	if length == 0 {
		return texts
	}
	for _, rest := range everyText(length-1, pieces...) {
		for _, piece := range pieces {
			texts = append(texts, piece+rest)
		}
	}
	return texts
}

func TestKeysAndValuesStayText(t *testing.T) {
	texts := append(everyText(5, "$", "%", "{", `\`, `"`, "\n", "a"),
		"for", "null", "true", "in", "1", "a-b", "a.b", "a b", "Zoë", "\x00", "\u2028", "\r\n", "${~x~}", "#", "/*")
	for _, text := range texts {
		source := hcltext.Object([]string{hcltext.Member(text, hcltext.Quote(text))})
		expr, diags := hclsyntax.ParseExpression([]byte(source), "", hcl.InitialPos)
		got, valueDiags := expr.Value(nil)
		want := cty.ObjectVal(map[string]cty.Value{text: cty.StringVal(text)})
		diags = diags.Extend(valueDiags)
		if diags.HasErrors() || !got.RawEquals(want) {
			t.Errorf("%q is written as %s, which reads as %#v (%v)", text, source, got, diags)
		}
	}
}

func TestLayout(t *testing.T) {
	long := hcltext.Quote(strings.Repeat("x", 60))
	for _, test := range []struct{ got, want string }{
		{hcltext.Tuple(nil), "[]"},
		{hcltext.Tuple([]string{"1", "2"}), "[1, 2]"},
		{hcltext.Tuple([]string{long, "2"}), "[\n" + long + ",\n2,\n]"},
		{hcltext.Object(nil), "{}"},
		{hcltext.Object([]string{"a = 1", "b = 2"}), "{ a = 1, b = 2 }"},
		{hcltext.Object([]string{"a = [\n1,\n]"}), "{\na = [\n1,\n]\n}"},
		{hcltext.ImportExample("kibana_role", "1 ${x}"), "  import {\n    to = kibana_role._1_x_\n    id = \"1 $${x}\"\n  }"},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}
