package fromterraform

import (
	"encoding/json"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/textfile"
)

func tuple(items ...tftypes.Value) tftypes.Value {
	types := make([]tftypes.Type, len(items))
	for i, item := range items {
		types[i] = item.Type()
	}
	return tftypes.NewValue(tftypes.Tuple{ElementTypes: types}, items)
}

func TestDepthLimit(t *testing.T) {
	for depth, want := range map[int]error{jsontext.MaxDepth: nil, jsontext.MaxDepth + 1: jsontext.ErrTooDeep} {
		value := tuple()
		for range depth - 1 {
			value = tuple(value)
		}
		_, fromValue := Data(value)
		_, fromText := jsontext.Parse(strings.Repeat("[", depth) + strings.Repeat("]", depth))
		if !errors.Is(fromValue, want) || !errors.Is(fromText, want) {
			t.Errorf("depth %d: got %v and %v, want %v", depth, fromValue, fromText, want)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	half := tftypes.NewValue(tftypes.String, strings.Repeat("a", textfile.MaxBytes/2+1))
	if _, err := Data(tuple(half, half)); !errors.Is(err, textfile.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]json.Number{"7": "7", "1.50": "1.5", "0.1": "0.1", "1e21": "1000000000000000000000", "1e400": "1e+400"} {
		number, _, err := big.ParseFloat(text, 10, 512, big.ToNearestEven)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Data(tftypes.NewValue(tftypes.Number, number)); err != nil || got != want {
			t.Errorf("%s: got %v, %v, want %s", text, got, err, want)
		}
	}
}
