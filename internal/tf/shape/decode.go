package shape

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/suggest"
)

// Decode turns decoded JSON into a value of this shape, with left-out members at their defaults and repeats dropped
// from sets. A member that is a typed null counts as left out. It refuses any other null, unknown keys and wrong
// types, by their path.
func (s *Shape) Decode(data any) (Value, error) {
	raw, err := s.decode(data, path.Empty())
	return s.Value(raw), err
}

func (s *Shape) decode(data any, at path.Path) (tftypes.Value, error) {
	switch data := data.(type) {
	case nil, jsontext.TypedNull:
		return s.Null(), fmt.Errorf("%s is null, which Kibana refuses; give it a value or remove it", describe(at))
	case string:
		if s.Kind == String {
			return tftypes.NewValue(s.Type, data), nil
		}
	case bool:
		if s.Kind == Bool {
			return tftypes.NewValue(s.Type, data), nil
		}
	case []any:
		if s.Kind == List || s.Kind == Set {
			return s.decodeItems(data, at)
		}
	case map[string]any:
		if s.Kind == Object || s.Kind == Map {
			return s.decodeMembers(data, at)
		}
		if s.JSON {
			text, err := json.Marshal(data)
			return tftypes.NewValue(s.Type, string(text)), err
		}
	}
	return s.Null(), fmt.Errorf("%s must be %s", describe(at), s.expected())
}

func (s *Shape) decodeItems(data []any, at path.Path) (tftypes.Value, error) {
	items := make([]tftypes.Value, 0, len(data))
	seen := map[string]bool{}
	for i, item := range data {
		if text, isText := item.(string); isText && s.Kind == Set {
			if seen[text] {
				continue
			}
			seen[text] = true
		}
		raw, err := s.Element.decode(item, at.AtListIndex(i))
		if err != nil {
			return s.Null(), err
		}
		items = append(items, raw)
	}
	return tftypes.NewValue(s.Type, items), nil
}

func (s *Shape) decodeMembers(data map[string]any, at path.Path) (tftypes.Value, error) {
	members := make(map[string]tftypes.Value, len(s.Members))
	for _, member := range s.Members {
		members[member.Name] = member.Default
	}
	for _, key := range slices.Sorted(maps.Keys(data)) {
		part, partPath := s.Element, at.AtMapKey(key)
		if s.Kind == Object {
			part, partPath = s.Member(key), at.AtName(key)
		}
		if part == nil || part.ReadOnly {
			hint := suggest.HintOrList(key, s.Keys())
			return s.Null(), fmt.Errorf("%s is an unknown key.%s", partPath, hint)
		}
		if data[key] == (jsontext.TypedNull{}) {
			continue
		}
		raw, err := part.decode(data[key], partPath)
		if err != nil {
			return s.Null(), err
		}
		members[key] = raw
	}
	return tftypes.NewValue(s.Type, members), nil
}

func (s *Shape) expected() string {
	switch {
	case s.JSON || s.Kind == Object || s.Kind == Map:
		return "an object"
	case s.Kind == List || s.Kind == Set:
		return "a list"
	case s.Kind == Bool:
		return "true or false"
	}
	return "a string; in YAML, quote one that looks like a number or like true or false"
}

func describe(at path.Path) string {
	if len(at.Steps()) == 0 {
		return "the value"
	}
	return at.String()
}
