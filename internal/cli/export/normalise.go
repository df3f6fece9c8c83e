package export

import (
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-kibana/internal/tf/shape"
)

// normalise puts text in Unicode normal form C, as Terraform does in both code and state, and lists what that changed.
// No plan would show such a change, but Elasticsearch compares bytes.
func normalise(v shape.Value) (normal shape.Value, changed []shape.Value) {
	if key := cty.NormalizeString(v.Key); key != v.Key {
		changed = append(changed, v)
		v.Key = key
	}
	switch {
	case v.IsNull() || v.Shape.ReadOnly || v.Shape.Kind == shape.Bool:
	case v.Shape.Kind == shape.String:
		if text := cty.NormalizeString(v.Text()); text != v.Text() {
			changed = append(changed, v)
			v.Raw = tftypes.NewValue(tftypes.String, text)
		}
	default:
		parts := v.Parts()
		for i, part := range parts {
			var inPart []shape.Value
			parts[i], inPart = normalise(part)
			changed = append(changed, inPart...)
		}
		if len(changed) > 0 {
			v = v.WithParts(parts)
		}
	}
	return v, changed
}

// isAnnotation reports the attributes that have no bearing on access.
func isAnnotation(v shape.Value) bool {
	return v.Shape.Name == "description" || v.Shape.Name == "metadata"
}
