package keycheck

import (
	"strings"

	"terraform-provider-kibana/internal/role/rolefile"
)

// maxRoleDepth is how deep a role's keys go. The deepest are those of field_security, in a role that is keyed by its name.
const maxRoleDepth = 6

// outline holds the keys of a value as plain data, in the form that decode_role reads. It also keeps the objects that the
// keys came from, so that an unknown key can be reported where it is written.
type outline struct {
	data    any
	objects []*value
	parts   map[string]*outline
}

// decodeRole checks the argument of decode_role, which Terraform does not call before the apply if any of it is unknown.
func (k *keyCheck) decodeRole(argument *value) {
	options, _ := k.options(argument)
	for _, option := range options {
		if encoded := option.extrasOrZero().encoded; encoded != nil {
			k.decodeRole(encoded)
			continue
		}
		top := k.outline([]*value{option}, "", 0)
		for _, key := range rolefile.UnknownKeys(top.data) {
			name := key.Path[len(key.Path)-1]
			holder := top
			path := ""
			for _, step := range key.Path[:len(key.Path)-1] {
				path = holder.path(path, step)
				holder = holder.parts[step]
			}
			for _, v := range holder.objects {
				for _, m := range k.candidates(v, name) {
					if given, named := m.name(); named && given == name {
						unlessUsed := m.filledIn && !misspellsRestriction(name, v)
						k.unknown(m, below(path, name), key.Known, unlessUsed)
					}
				}
			}
		}
	}
}

func (o *outline) path(path, step string) string {
	if o.objects == nil {
		return path + "[]"
	}
	return below(path, step)
}

// outline merges the keys of all the objects that the values may be. It also reports the keys that types dropped from
// them, which decode_role would never see.
func (k *keyCheck) outline(values []*value, path string, depth int) *outline {
	o := &outline{parts: map[string]*outline{}}
	if depth >= maxRoleDepth || isFreeForm(path) {
		return o
	}
	options, _ := k.options(values...)
	var items []*value
	members := map[string][]*value{}
	for _, v := range options {
		k.spend(2 * (len(v.items) + len(v.members)))
		items = append(items, v.items...)
		if v.kind != object {
			continue
		}
		o.objects = append(o.objects, v)
		k.dropped(v, path)
		for _, m := range v.members {
			if name, named := m.name(); named && m.presence != filtered {
				members[name] = append(members[name], m.value)
			}
		}
	}
	if o.objects != nil {
		data := map[string]any{}
		for name, given := range members {
			o.parts[name] = k.outline(given, below(path, name), depth+1)
			data[name] = o.parts[name].data
		}
		o.data = data
	} else if items != nil {
		o.parts["0"] = k.outline(items, path+"[]", depth+1)
		o.data = []any{o.parts["0"].data}
	}
	return o
}

func isFreeForm(path string) bool {
	name := path[strings.LastIndex(path, ".")+1:]
	return name == "metadata" || name == "query"
}
