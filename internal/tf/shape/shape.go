// Package shape walks Terraform values beside the schema that they follow. Conversion, comparison, export and the key
// check are written against it, so that they learn of a new attribute from the schema alone.
package shape

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/defaults"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// Kind is the sort of value that a Shape describes.
type Kind int

// The kinds that schemas here use. A List always holds objects.
const (
	String Kind = iota
	Bool
	Set
	Map
	List
	Object
)

// Shape is one attribute of a schema, or one element of a collection.
type Shape struct {
	Name string
	Kind Kind
	Type tftypes.Type
	// Default is null if the attribute has none.
	Default tftypes.Value
	// ReadOnly is set for an attribute that a configuration cannot set.
	ReadOnly bool
	// JSON is set for a String that holds a JSON object.
	JSON bool
	// Members are the attributes of an Object, sorted by name.
	Members []*Shape
	// Element is the shape of each element of a Set, Map or List.
	Element *Shape
}

// Of derives the Object shape of a schema's attributes. Those named in jsonNames hold JSON. It panics on a kind of
// attribute that it does not know, which any test of the schema shows.
func Of(attributes map[string]schema.Attribute, jsonNames ...string) *Shape {
	object := &Shape{Kind: Object}
	memberTypes := map[string]tftypes.Type{}
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		member := ofAttribute(attributes[name], jsonNames)
		member.Name = name
		member.JSON = slices.Contains(jsonNames, name)
		object.Members = append(object.Members, member)
		memberTypes[name] = member.Type
	}
	object.Type = tftypes.Object{AttributeTypes: memberTypes}
	object.Default = object.Null()
	return object
}

func ofAttribute(attribute schema.Attribute, jsonNames []string) *Shape {
	ctx := context.Background()
	var s *Shape
	switch nested := attribute.(type) {
	case schema.SingleNestedAttribute:
		s = Of(nested.Attributes, jsonNames...)
	case schema.ListNestedAttribute:
		entry := Of(nested.NestedObject.Attributes, jsonNames...)
		s = &Shape{Kind: List, Type: tftypes.List{ElementType: entry.Type}, Element: entry}
	default:
		s = ofType(attribute.GetType().TerraformType(ctx))
	}
	s.ReadOnly = !attribute.IsOptional() && !attribute.IsRequired()

	s.Default = s.Null()
	if value := defaultOf(ctx, attribute); value != nil {
		raw, err := value.ToTerraformValue(ctx)
		if err != nil {
			panic(err)
		}
		s.Default = raw
	}
	return s
}

func ofType(typ tftypes.Type) *Shape {
	s := &Shape{Type: typ}
	s.Default = s.Null()
	switch typ := typ.(type) {
	case tftypes.Set:
		s.Kind = Set
		s.Element = ofType(typ.ElementType)
	case tftypes.Map:
		s.Kind = Map
		s.Element = ofType(typ.ElementType)
	default:
		if typ.Is(tftypes.Bool) {
			s.Kind = Bool
		} else if !typ.Is(tftypes.String) {
			panic(fmt.Sprintf("shape: no support for %s", typ))
		}
	}
	return s
}

// defaultOf is nil for an attribute without a default.
func defaultOf(ctx context.Context, attribute schema.Attribute) attr.Value {
	switch a := attribute.(type) {
	case schema.StringAttribute:
		if resp := new(defaults.StringResponse); a.Default != nil {
			a.Default.DefaultString(ctx, defaults.StringRequest{}, resp)
			return resp.PlanValue
		}
	case schema.BoolAttribute:
		if resp := new(defaults.BoolResponse); a.Default != nil {
			a.Default.DefaultBool(ctx, defaults.BoolRequest{}, resp)
			return resp.PlanValue
		}
	case schema.SetAttribute:
		if resp := new(defaults.SetResponse); a.Default != nil {
			a.Default.DefaultSet(ctx, defaults.SetRequest{}, resp)
			return resp.PlanValue
		}
	case schema.MapAttribute:
		if resp := new(defaults.MapResponse); a.Default != nil {
			a.Default.DefaultMap(ctx, defaults.MapRequest{}, resp)
			return resp.PlanValue
		}
	case schema.ListNestedAttribute:
		if resp := new(defaults.ListResponse); a.Default != nil {
			a.Default.DefaultList(ctx, defaults.ListRequest{}, resp)
			return resp.PlanValue
		}
	case schema.SingleNestedAttribute:
		if resp := new(defaults.ObjectResponse); a.Default != nil {
			a.Default.DefaultObject(ctx, defaults.ObjectRequest{}, resp)
			return resp.PlanValue
		}
	}
	return nil
}

// Null is the null of this shape's type.
func (s *Shape) Null() tftypes.Value {
	return tftypes.NewValue(s.Type, nil)
}

// Unknown is the unknown of this shape's type.
func (s *Shape) Unknown() tftypes.Value {
	return tftypes.NewValue(s.Type, tftypes.UnknownValue)
}

// Member returns the shape of an Object's attribute, or nil if it has none of that name.
func (s *Shape) Member(name string) *Shape {
	for _, member := range s.Members {
		if member.Name == name {
			return member
		}
	}
	return nil
}

// Keys are the names of the members that a configuration can set.
func (s *Shape) Keys() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, member := range s.Members {
			if !member.ReadOnly && !yield(member.Name) {
				return
			}
		}
	}
}

// Defaults is the object that has every member at its default.
func (s *Shape) Defaults() Value {
	members := make(map[string]tftypes.Value, len(s.Members))
	for _, member := range s.Members {
		members[member.Name] = member.Default
	}
	return s.Value(tftypes.NewValue(s.Type, members))
}
