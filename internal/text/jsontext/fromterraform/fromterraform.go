// Package fromterraform gives a Terraform value as free-form JSON.
package fromterraform

import (
	"encoding/json"
	"math/big"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/textfile"
)

// Data converts a known Terraform value to the form that jsontext.Parse gives, under the same size limits. The one
// difference is that a null with a type becomes jsontext.TypedNull.
func Data(value tftypes.Value) (any, error) {
	return (&converter{}).convert(value, 1)
}

type converter struct {
	// size counts the bytes of text, and one for every other value.
	size int
}

func (c *converter) convert(value tftypes.Value, depth int) (any, error) {
	if value.IsNull() {
		if value.Type().Is(tftypes.DynamicPseudoType) {
			return nil, c.spend(1)
		}
		return jsontext.TypedNull{}, c.spend(1)
	}
	switch value.Type().(type) {
	case tftypes.Object, tftypes.Map:
		return c.convertMembers(value, depth)
	case tftypes.Tuple, tftypes.List, tftypes.Set:
		return c.convertItems(value, depth)
	}

	var (
		text   string
		truth  bool
		number big.Float
	)
	switch {
	case value.As(&text) == nil:
		return text, c.spend(max(len(text), 1))
	case value.As(&truth) == nil:
		return truth, c.spend(1)
	}
	if err := value.As(&number); err != nil {
		return nil, err
	}
	// Integers are written in full, as jsonencode does, unless that would take hundreds of digits.
	format := byte('g')
	if number.IsInt() && number.MantExp(nil) < 1024 {
		format = 'f'
	}
	return json.Number(number.Text(format, -1)), c.spend(1)
}

func (c *converter) convertMembers(value tftypes.Value, depth int) (map[string]any, error) {
	var parts map[string]tftypes.Value
	if depth > jsontext.MaxDepth {
		return nil, jsontext.ErrTooDeep
	}
	err := value.As(&parts)
	members := make(map[string]any, len(parts))
	for key, part := range parts {
		c.size += len(key)
		members[key], err = c.convert(part, depth+1)
		if err != nil {
			break
		}
	}
	return members, err
}

func (c *converter) convertItems(value tftypes.Value, depth int) ([]any, error) {
	var parts []tftypes.Value
	if depth > jsontext.MaxDepth {
		return nil, jsontext.ErrTooDeep
	}
	err := value.As(&parts)
	items := make([]any, len(parts))
	for i, part := range parts {
		items[i], err = c.convert(part, depth+1)
		if err != nil {
			break
		}
	}
	return items, err
}

func (c *converter) spend(size int) error {
	c.size += size
	if c.size > textfile.MaxBytes {
		return textfile.ErrTooLarge
	}
	return nil
}
