package export

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/text/hcltext"
	"terraform-provider-kibana/internal/tf/shape"
)

// maxJSONCalls is the most bytes of JSON that a role may have and still be written with jsonencode calls. Indenting and
// parsing a call takes hundreds of times the memory of a plain string.
const maxJSONCalls = 256 << 10

// blocks writes a role's resource and import blocks.
func blocks(role model.Role) []byte {
	var body strings.Builder
	withCalls := jsonSize(role.Value) <= maxJSONCalls
	for _, attribute := range membersOf(role.Value) {
		if attribute.Shape.Kind == shape.Object || attribute.Shape.Kind == shape.List {
			body.WriteString("\n")
		}
		value := expression(attribute, withCalls)
		body.WriteString(hcltext.Member(attribute.Key, value) + "\n")
	}
	return hcltext.ResourceWithImport(model.TypeName, role.Name(), body.String())
}

func jsonSize(v shape.Value) (size int) {
	if v.Shape.JSON {
		return len(v.Text())
	}
	for _, part := range v.Parts() {
		size += jsonSize(part)
	}
	return size
}

func expression(v shape.Value, withCalls bool) string {
	var parts []string
	switch v.Shape.Kind {
	case shape.Bool:
		return strconv.FormatBool(v.IsTrue())
	case shape.Object, shape.Map:
		for _, member := range membersOf(v) {
			value := expression(member, withCalls)
			parts = append(parts, hcltext.Member(member.Key, value))
		}
		return hcltext.Object(parts)
	case shape.List, shape.Set:
		for _, item := range v.Parts() {
			parts = append(parts, expression(item, withCalls))
		}
		return hcltext.Tuple(parts)
	}
	if withCalls {
		if call, exact := jsonencodeCall(v); exact {
			return call
		}
	}
	return hcltext.Quote(v.Text())
}

// membersOf leaves out defaults, and puts the rest in reading order.
func membersOf(v shape.Value) []shape.Value {
	members := slices.DeleteFunc(v.Parts(), model.IsLeftOut)
	slices.SortStableFunc(members, func(a, b shape.Value) int { return cmp.Compare(rank(a), rank(b)) })
	return members
}

var kindOrder = []shape.Kind{shape.String, shape.Set, shape.Map, shape.Bool, shape.Object, shape.List}

// rank is a member's place in the reading order. The required members come first, since they say what a role or an
// entry is about, and the nested ones last.
func rank(member shape.Value) int {
	switch s := member.Shape; {
	case member.Parent.Shape.Kind == shape.Map:
		return slices.Index(rules.FieldSecurityKeys, member.Key)
	case s.Default.IsNull() && !s.JSON && s.Kind != shape.Map:
		return -1
	default:
		return slices.Index(kindOrder, s.Kind)
	}
}
