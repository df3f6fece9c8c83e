package keycheck

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/text/hcltext"
	"terraform-provider-kibana/internal/text/suggest"
	"terraform-provider-kibana/internal/tf/shape"
)

// use is a value in one part of a role.
type use struct {
	value *value
	shape *shape.Shape
}

// check compares the keys of a value with the part of the schema at path. It passes over a value of the wrong type, which
// Terraform reports itself.
func (k *keyCheck) check(v *value, s *shape.Shape, path string) {
	if v == nil || !holdsKeys(s) || k.done[use{v, s}] {
		return
	}
	k.spend(1)
	k.done[use{v, s}] = true
	switch {
	case v.kind == hidden:
		k.unseen(v.at, s, path, "cannot see into "+v.text)
	case v.isIndirect():
		for _, option := range v.items {
			k.check(option, s, path)
		}
	case v.isSequence() && s.Kind == shape.List:
		for _, item := range v.items {
			k.check(item, s.Element, path+"[]")
		}
	case v.kind == object && s.Kind != shape.List:
		k.members(v, s, path)
	}
}

// holdsKeys reports a part of the schema that has fixed keys, or may have such parts.
func holdsKeys(s *shape.Shape) bool {
	return s.Kind == shape.List || s.Kind == shape.Object || s.Name == "field_security"
}

func (k *keyCheck) members(v *value, s *shape.Shape, path string) {
	keys := rules.FieldSecurityKeys
	if s.Kind == shape.Object {
		keys = slices.Collect(s.Keys())
	}
	// Terraform drops unknown keys only from nested objects. In the resource itself or in a map, such a key is an error
	// even if other code reads it.
	dropsUnknownKeys := s.Kind == shape.Object && path != ""
	k.spend(len(v.members))
	for _, m := range v.members {
		switch name, named := m.name(); {
		case named && slices.Contains(keys, name):
			if s.Kind == shape.Object {
				k.check(m.value, s.Member(name), below(path, name))
			}
		case named && dropsUnknownKeys && isIntentional(m, keys):
		case named && m.presence != filtered:
			unlessUsed := dropsUnknownKeys && !misspellsRestriction(name, v)
			k.unknown(m, below(path, name), keys, unlessUsed)
		case m.key.is(hidden):
			k.unseen(m.key.at, s, path, "cannot see into "+m.key.text)
		case m.hasComputedKey():
			k.unseen(m.at, s, path, "cannot see a computed key")
		}
	}
	k.dropped(v, path)
}

func below(path, name string) string {
	return strings.TrimPrefix(path+"."+hcltext.Key(name), ".")
}

// unknown suspects a key that the schema lacks. If a variable's type declares the key too, both places are reported.
func (k *keyCheck) unknown(m *member, path string, keys []string, unlessUsed bool) {
	name, _ := m.name()
	k.spend(len(keys))
	text := path + " is an unknown key." + suggest.HintOrList(name, slices.Values(keys))
	k.suspect(suspicion{origin{m.at, name}, Unknown, text, unlessUsed, m.declared})
	if m.declared.Line > 0 {
		k.suspect(suspicion{origin{m.declared, name}, Unknown, text, unlessUsed, m.at})
	}
}

// dropped suspects the keys that types dropped from an object on its way to a role.
func (k *keyCheck) dropped(v *value, path string) {
	for _, m := range v.extrasOrZero().dropped {
		k.spend(len(v.members))
		if name, _ := m.name(); !isIntentional(m, v.names()) {
			text := droppedText(m, below(path, name), v.names())
			k.suspect(suspicion{origin{m.at, name}, Unknown, text, !misspellsRestriction(name, v), m.declared})
		}
	}
	if open := v.extrasOrZero().open; open != nil {
		options, _ := k.options(open)
		for _, option := range options {
			k.unseen(option.at, nil, path, "cannot see into "+option.text)
		}
	}
}

func (k *keyCheck) unseen(at source.Place, s *shape.Shape, path, reason string) {
	// Terraform keeps all the keys of a map, so the provider refuses an unknown one at plan.
	if s == nil || s.Kind != shape.Map {
		k.suspect(suspicion{origin: origin{at, reason}, kind: unseen, text: fmt.Sprintf("%s is not fully checked: %s.", path, reason)})
	}
}
