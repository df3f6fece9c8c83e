package shape

import (
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// Value is a Terraform value, with its shape and its place. Any part of it may be null or unknown; the parts of a null
// value are null, and those of an unknown one unknown.
type Value struct {
	Raw   tftypes.Value
	Shape *Shape
	// Key is the member's name in an Object, or the element's key in a Map.
	Key string
	// Parent is nil at the root.
	Parent *Value

	index int
}

// Value pairs the shape with a value of its type.
func (s *Shape) Value(raw tftypes.Value) Value {
	return Value{Raw: raw, Shape: s}
}

// Path is where a diagnostic about the value belongs. Terraform cannot point into a set, so it stops at one.
func (v Value) Path() path.Path {
	if v.Parent == nil {
		return path.Empty()
	}
	switch parent := v.Parent.Path(); v.Parent.Shape.Kind {
	case Object:
		return parent.AtName(v.Key)
	case Map:
		return parent.AtMapKey(v.Key)
	case List:
		return parent.AtListIndex(v.index)
	default:
		return parent
	}
}

// IsKnown reports whether the value itself is known. Its parts may still be unknown.
func (v Value) IsKnown() bool { return v.Raw.IsKnown() }

// IsNull is false for an unknown value.
func (v Value) IsNull() bool { return v.Raw.IsNull() }

// IsSet reports a value that is neither null nor unknown.
func (v Value) IsSet() bool { return v.IsKnown() && !v.IsNull() }

// IsEmpty reports a collection that is known to have no elements, or is null.
func (v Value) IsEmpty() bool { return v.IsKnown() && v.Len() == 0 }

// OrDefault replaces null by the default, if there is one.
func (v Value) OrDefault() Value {
	if v.IsNull() {
		v.Raw = v.Shape.Default
	}
	return v
}

// Text returns the content of a String, or "" if it is null or unknown.
func (v Value) Text() string { return as[string](v) }

// IsTrue returns the content of a Bool, or false if it is null or unknown.
func (v Value) IsTrue() bool { return as[bool](v) }

// Len counts the elements of a collection, unknown ones too.
func (v Value) Len() int {
	if v.Shape.Kind == Map {
		return len(as[map[string]tftypes.Value](v))
	}
	return len(as[[]tftypes.Value](v))
}

// Texts are the elements of a Set that are neither null nor unknown.
func (v Value) Texts() []string {
	items := as[[]tftypes.Value](v)
	texts := make([]string, 0, len(items))
	for _, raw := range items {
		if item := (Value{Raw: raw}); item.IsSet() {
			texts = append(texts, item.Text())
		}
	}
	return texts
}

// Get is the member of an Object, or the element of a Map, which is null if the key is absent.
func (v Value) Get(key string) Value {
	part := Value{Shape: v.Shape.Element, Key: key, Parent: &v}
	if v.Shape.Kind == Object {
		part.Shape = v.Shape.Member(key)
	}
	if raw, present := as[map[string]tftypes.Value](v)[key]; present {
		part.Raw = raw
	} else {
		part.Raw = v.absent(part.Shape)
	}
	return part
}

// At is the element of a List, which is null beyond its end.
func (v Value) At(index int) Value {
	part := Value{Shape: v.Shape.Element, Parent: &v, index: index}
	if items := as[[]tftypes.Value](v); index < len(items) {
		part.Raw = items[index]
	} else {
		part.Raw = v.absent(part.Shape)
	}
	return part
}

func (v Value) absent(part *Shape) tftypes.Value {
	if v.IsKnown() {
		return part.Null()
	}
	return part.Unknown()
}

// Parts are the members or elements, those of an Object or Map sorted by key. A null or unknown value has none.
func (v Value) Parts() []Value {
	var parts []Value
	switch v.Shape.Kind {
	case Object:
		if members := as[map[string]tftypes.Value](v); members != nil {
			parts = make([]Value, len(v.Shape.Members))
			for i, member := range v.Shape.Members {
				parts[i] = Value{Raw: members[member.Name], Shape: member, Key: member.Name, Parent: &v}
			}
		}
	case Map:
		elements := as[map[string]tftypes.Value](v)
		for _, key := range slices.Sorted(maps.Keys(elements)) {
			parts = append(parts, Value{Raw: elements[key], Shape: v.Shape.Element, Key: key, Parent: &v})
		}
	case List, Set:
		items := as[[]tftypes.Value](v)
		parts = make([]Value, len(items))
		for i, item := range items {
			parts[i] = Value{Raw: item, Shape: v.Shape.Element, Parent: &v, index: i}
		}
	case String, Bool:
	}
	return parts
}

// WithParts is the value with all of its parts replaced.
func (v Value) WithParts(parts []Value) Value {
	if v.Shape.Kind == Object || v.Shape.Kind == Map {
		members := make(map[string]tftypes.Value, len(parts))
		for _, part := range parts {
			members[part.Key] = part.Raw
		}
		v.Raw = tftypes.NewValue(v.Shape.Type, members)
		return v
	}
	items := make([]tftypes.Value, len(parts))
	for i, part := range parts {
		items[i] = part.Raw
	}
	v.Raw = tftypes.NewValue(v.Shape.Type, items)
	return v
}

// With is the Object with one member replaced.
func (v Value) With(name string, raw tftypes.Value) Value {
	members := maps.Clone(as[map[string]tftypes.Value](v))
	members[name] = raw
	v.Raw = tftypes.NewValue(v.Shape.Type, members)
	return v
}

// as returns the content of a value as a Go value, or the zero value if it is null or unknown. It panics if T does not
// fit the value's shape, which is a mistake of the caller.
func as[T string | bool | []tftypes.Value | map[string]tftypes.Value](v Value) T {
	var content T
	if v.IsSet() {
		if err := v.Raw.As(&content); err != nil {
			panic(err)
		}
	}
	return content
}
