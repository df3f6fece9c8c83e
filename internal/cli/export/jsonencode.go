package export

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"

	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/text/hcltext"
	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/tf/shape"
)

// terraformFunctions holds the same jsonencode that Terraform has.
var terraformFunctions = &hcl.EvalContext{Functions: map[string]function.Function{"jsonencode": stdlib.JSONEncodeFunc}}

// jsonencodeCall writes a JSON attribute as a call of jsonencode, and evaluates the call to see whether it gives
// equivalent JSON. It does not for 1.0 in a query, which becomes 1, or for an escaped accent, which Terraform joins to
// its letter.
func jsonencodeCall(v shape.Value) (call string, exact bool) {
	if !v.Shape.JSON {
		return "", false
	}
	data, err := jsontext.Parse(v.Text())
	if err != nil {
		return "", false
	}
	writer := &jsonWriter{}
	call = "jsonencode(" + writer.literal(data) + ")"
	if writer.sawExponent {
		return "", false
	}

	parsed, diags := hclsyntax.ParseExpression([]byte(call), "", hcl.InitialPos)
	if diags.HasErrors() {
		return "", false
	}
	result, diags := parsed.Value(terraformFunctions)
	if diags.HasErrors() {
		return "", false
	}
	encoded := v
	encoded.Raw = tftypes.NewValue(tftypes.String, result.AsString())
	return call, model.Equivalent(v, encoded)
}

type jsonWriter struct {
	// sawExponent is set by a number such as 1e300, which jsonencode would write out digit by digit.
	sawExponent bool
}

func (w *jsonWriter) literal(data any) string {
	var parts []string
	switch data := data.(type) {
	case string:
		return hcltext.Quote(data)
	case bool:
		return strconv.FormatBool(data)
	case json.Number:
		w.sawExponent = w.sawExponent || strings.ContainsAny(string(data), "eE")
		return string(data)
	case []any:
		for _, item := range data {
			parts = append(parts, w.literal(item))
		}
		return hcltext.Tuple(parts)
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(data)) {
			value := w.literal(data[key])
			parts = append(parts, hcltext.Member(key, value))
		}
		return hcltext.Object(parts)
	}
	return "null"
}
