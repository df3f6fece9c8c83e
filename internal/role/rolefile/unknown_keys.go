package rolefile

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/tf/shape"
)

// UnknownKey is a key that Decode refuses.
type UnknownKey struct {
	// Path ends with the key. The index of a list is in decimal.
	Path []string
	// Known are the keys that are allowed in its place.
	Known []string
}

// UnknownKeys lists the keys that Decode would refuse. In data, nil stands for a value that is not known yet.
func UnknownKeys(data any) []UnknownKey {
	members, _ := data.(map[string]any)
	var search keySearch
	switch {
	case isKeyedByName(members):
		for _, name := range slices.Sorted(maps.Keys(members)) {
			role, _ := members[name].(map[string]any)
			search.role([]string{name}, role)
		}
	// A lone key with an unknown value may be a role's name.
	case len(members) != 1 || slices.Collect(maps.Values(members))[0] != nil:
		search.role(nil, members)
	}
	slices.SortFunc(search, func(a, b UnknownKey) int { return slices.Compare(a.Path, b.Path) })
	return search
}

type keySearch []UnknownKey

func (s *keySearch) role(at []string, members map[string]any) {
	unknown, known := unknownTopKeys(members)
	for _, key := range unknown {
		*s = append(*s, UnknownKey{step(at, key), known})
	}
	for key, value := range members {
		switch spelled := cmp.Or(olderSpellings[key], key); {
		case slices.Contains(unknown, key):
		case spelled == "applications":
			items, _ := value.([]any)
			for i, item := range items {
				itemPath := step(at, key, strconv.Itoa(i))
				s.object(itemPath, item, applicationKeys, "")
			}
		default:
			valueShape := cmp.Or(model.BodyShape.Member(key), sectionShape.Member(spelled))
			s.value(step(at, key), value, valueShape, ignoredInEntries(key))
		}
	}
}

// ignoredInEntries is the key that Decode passes over in the entries of a top-level list.
func ignoredInEntries(key string) string {
	switch key {
	case "kibana":
		return "_reserved"
	case "index", "indices", "remote_indices":
		return "transient_metadata"
	}
	return ""
}

func (s *keySearch) value(at []string, data any, of *shape.Shape, ignored string) {
	switch {
	case of == nil:
	case of.Name == "field_security":
		s.object(at, data, rules.FieldSecurityKeys, "")
	case of.Kind == shape.List:
		items, _ := data.([]any)
		for i, item := range items {
			itemPath := step(at, strconv.Itoa(i))
			s.value(itemPath, item, of.Element, ignored)
		}
	case of.Kind == shape.Object:
		members := s.object(at, data, slices.Collect(of.Keys()), ignored)
		for key, member := range members {
			s.value(step(at, key), member, of.Member(key), "")
		}
	}
}

// object records the unknown keys of data, and returns its members. It returns nil if data is not an object.
func (s *keySearch) object(at []string, data any, known []string, ignored string) map[string]any {
	members, _ := data.(map[string]any)
	for key := range members {
		if !slices.Contains(known, key) && (key != ignored || key == "") {
			*s = append(*s, UnknownKey{step(at, key), known})
		}
	}
	return members
}

func step(at []string, steps ...string) []string {
	return slices.Concat(at, steps)
}
