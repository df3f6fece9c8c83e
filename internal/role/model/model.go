package model

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/tf/shape"
)

// Role is a role as Terraform holds it: a configuration, a plan or a state. It converts to and from the wire type by
// name, through JSON, since the schema is the API's body.
type Role struct {
	shape.Value
}

// Of pairs a value of the resource with its shape.
func Of(raw tftypes.Value) Role {
	return Role{Shape.Value(raw)}
}

// FromStored is the state of a role that was read from Kibana, in the server's order.
func FromStored(stored kibana.StoredRole) (Role, error) {
	text, err := json.Marshal(stored.Role)
	if err != nil {
		return Role{}, err
	}
	data, err := jsontext.Parse(string(text))
	if err != nil {
		return Role{}, fmt.Errorf("role %q cannot be read: %w", stored.Name, err)
	}
	value, err := Shape.Decode(data)
	if err != nil {
		return Role{}, fmt.Errorf("role %q cannot be read: %w", stored.Name, err)
	}
	return Role{value}.withName(stored.Name).WithUnmanaged(UnmanagedOf(stored)), nil
}

// NameOnly is the state from which an import, a move or an upgrade starts. The refresh that follows fills it in.
func NameOnly(name string) Role {
	return Role{Shape.Defaults()}.withName(name)
}

// IsNameOnly reports a state that has never been refreshed or applied.
func (m Role) IsNameOnly() bool {
	return m.Get("unmanaged_privileges").IsNull()
}

// Name returns the role's name, or "" while that is unknown.
func (m Role) Name() string {
	return m.Get("name").Text()
}

// Unmanaged lists the access that the role has and the other attributes cannot hold.
func (m Role) Unmanaged() []string {
	return m.Get("unmanaged_privileges").Texts()
}

func (m Role) withName(name string) Role {
	raw := tftypes.NewValue(tftypes.String, name)
	return Role{m.With("name", raw).With("id", raw)}
}

// WithUnmanaged returns a copy of the role with unmanaged_privileges replaced.
func (m Role) WithUnmanaged(privileges []string) Role {
	items := make([]tftypes.Value, len(privileges))
	for i, privilege := range privileges {
		items[i] = tftypes.NewValue(tftypes.String, privilege)
	}
	set := tftypes.NewValue(Shape.Member("unmanaged_privileges").Type, items)
	return Role{m.With("unmanaged_privileges", set)}
}

// Body converts the role to the body of a PUT. It is fit to send only if the role is fully known and passes the rules.
// An unknown value is left out, but an unknown entry stays as an empty one, so that the others keep their indexes.
func (m Role) Body() (kibana.Role, error) {
	members := bodyMembers(m.Value)
	delete(members, "name")
	// The API takes metadata as an object, though query as text.
	if text, ok := members["metadata"].(string); ok {
		members["metadata"] = json.RawMessage(text)
	}
	text, err := json.Marshal(members)
	if err != nil {
		return kibana.Role{}, err
	}

	var role kibana.Role
	decoder := json.NewDecoder(bytes.NewReader(text))
	// An attribute that the wire type lacks must fail, not vanish: it may be a restriction.
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&role)
	return role, err
}

func bodyMembers(v shape.Value) map[string]any {
	members := map[string]any{}
	for _, part := range v.Parts() {
		if part.IsKnown() && !IsLeftOut(part) {
			members[part.Key] = bodyValue(part)
		}
	}
	return members
}

func bodyValue(v shape.Value) any {
	switch v.Shape.Kind {
	case shape.String:
		return v.Text()
	case shape.Bool:
		return v.IsTrue()
	case shape.Object, shape.Map:
		return bodyMembers(v)
	default:
		items := []any{}
		for _, part := range v.Parts() {
			if part.IsSet() || v.Shape.Kind == shape.List {
				items = append(items, bodyValue(part))
			}
		}
		return items
	}
}
