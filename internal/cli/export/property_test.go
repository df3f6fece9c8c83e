package export_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"
	ctyjson "github.com/zclconf/go-cty/cty/json"
	"pgregory.net/rapid"

	"terraform-provider-kibana/internal/cli/export"
	"terraform-provider-kibana/internal/dev/acctest/rolegen"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/shape"
)

var roleName = rapid.StringMatching(`[ -+\--~]{1,12}`).Filter(func(name string) bool {
	return name == strings.TrimSpace(name) && name != "." && name != ".."
})

func TestExportedCodeMeansTheRole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stored := kibana.StoredRole{Name: roleName.Draw(t, "name"), Role: rolegen.Valid().Draw(t, "role")}
		result, err := export.Roles(t.Context(), []kibana.StoredRole{stored}, everyName)
		if err != nil || result.Exported != 1 || len(result.Notes) > 0 {
			t.Fatalf("got %v, %q", err, result.Notes)
		}
		if again, _ := export.Roles(t.Context(), []kibana.StoredRole{stored}, everyName); !bytes.Equal(again.Code, result.Code) {
			t.Fatalf("two runs differ:\n%s\n%s", result.Code, again.Code)
		}
		if !bytes.Equal(hclwrite.Format(result.Code), result.Code) {
			t.Fatalf("not formatted:\n%s", result.Code)
		}

		want, err := model.FromStored(stored)
		got := evaluate(t, result.Code)
		if err != nil || !model.Equivalent(got, want.Value) || !inSameOrder(got, want.Value) {
			t.Fatalf("%v: this code is another role:\n%s", err, result.Code)
		}
	})
}

// evaluate reads the resource block as Terraform would.
func evaluate(t *rapid.T, code []byte) shape.Value {
	file, diags := hclsyntax.ParseConfig(code, "export.tf", hcl.InitialPos)
	if diags.HasErrors() {
		t.Fatalf("%v in\n%s", diags, code)
	}
	functions := &hcl.EvalContext{Functions: map[string]function.Function{"jsonencode": stdlib.JSONEncodeFunc}}
	attributes := map[string]cty.Value{}
	for name, attribute := range file.Body.(*hclsyntax.Body).Blocks[0].Body.Attributes {
		attributes[name], diags = attribute.Expr.Value(functions)
		if diags.HasErrors() {
			t.Fatalf("%v in\n%s", diags, code)
		}
	}

	var data any
	text, err := ctyjson.SimpleJSONValue{Value: cty.ObjectVal(attributes)}.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(text, &data)
	}
	if err != nil {
		t.Fatal(err)
	}
	value, err := model.Shape.Decode(data)
	if err != nil {
		t.Fatalf("%v in\n%s", err, code)
	}
	return value
}

// inSameOrder compares the entries of equivalent roles, since another order would plan an update.
func inSameOrder(a, b shape.Value) bool {
	for i, part := range a.Parts() {
		if a.Shape.Kind == shape.List && !model.Equivalent(part, b.At(i)) ||
			a.Shape.Kind == shape.Object && !inSameOrder(part, b.Get(part.Key)) {
			return false
		}
	}
	return true
}
