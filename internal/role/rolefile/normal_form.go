package rolefile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-kibana/internal/tf/shape"
)

// keptAsWritten protects text from Terraform, which converts every string to Unicode normal form C. Elasticsearch
// compares bytes, so that would change what a query or a pattern matches. In JSON, such text is rewritten with \u
// escapes, which Terraform leaves alone. A pattern has no such escapes, so it is refused.
func keptAsWritten(v shape.Value) (shape.Value, error) {
	switch {
	case !v.IsSet() || v.Shape.Kind == shape.Bool || v.Key == "description":
	case v.Shape.Kind != shape.String:
		parts := v.Parts()
		for i, part := range parts {
			kept, err := keptAsWritten(part)
			if err != nil {
				return v, err
			}
			parts[i] = kept
		}
		return v.WithParts(parts), nil
	case norm.NFC.IsNormalString(v.Text()):
	case v.Shape.JSON:
		v.Raw = tftypes.NewValue(tftypes.String, withEscapes(v.Text()))
	default:
		return v, fmt.Errorf("%s: Terraform would change %+q to %+q, which is another name to Elasticsearch. Write that if it is "+
			"meant. Otherwise put a ? in place of each character that changes, knowing that it matches any other too", v.Parent.Path(), v.Text(), norm.NFC.String(v.Text()))
	}
	return v, nil
}

func withEscapes(jsonText string) string {
	var out strings.Builder
	for _, r := range jsonText {
		if r <= unicode.MaxASCII {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}
