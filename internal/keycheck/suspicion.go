package keycheck

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/hcltext"
	"terraform-provider-kibana/internal/text/suggest"
)

// restrictions are the keys without which a role grants more.
var restrictions = []string{"query", "field_security", "except"}

func isRestriction(key string) bool { return slices.Contains(restrictions, key) }

// origin identifies a key by its name and the place where it is written. For a place that cannot be seen into, name holds
// the reason instead.
type origin struct {
	at   source.Place
	name string
}

// suspicion is a finding, before it is known which role it touches and whether the code has a use for the key.
type suspicion struct {
	origin
	kind Kind
	text string
	// unlessUsed withdraws it if the code reads the key by name.
	unlessUsed bool
	// twin is the other place of a key that is both written and declared in a type. A use of either counts.
	twin source.Place
}

func remarkOf(kind Kind, key origin, format string, args ...any) *value {
	found := &suspicion{origin: key, kind: kind, text: fmt.Sprintf(format, args...)}
	return &value{kind: remark, extras: &extras{suspicion: found}}
}

// resembles finds the name that a key may be a misspelling of. A short name is close to many real words, so a key of the
// same length with another first letter, such as "case" beside "base", does not count.
func resembles(key string, names []string) (string, bool) {
	nearest, near := suggest.Nearest(key, slices.Values(names))
	isAnotherWord := near && len(nearest) <= 4 && len(key) == len(nearest) && key[0] != nearest[0]
	return nearest, near && !isAnotherWord
}

// misspellsRestriction reports whether a key resembles a restriction that its object lacks. Such a key is reported even if
// other code reads it.
func misspellsRestriction(key string, in *value) bool {
	nearest, near := resembles(key, restrictions)
	return near && !in.has(nearest)
}

// isIntentional reports whether a key is dropped on purpose: it is a comment, such as _note, or an earlier variable's type
// declares it. A key that resembles one of keys, or a restriction, never counts.
func isIntentional(m *member, keys []string) bool {
	name, _ := m.name()
	isComment := strings.IndexAny(name, "/#_") == 0
	wasDeclared := m.droppedBy != "" && m.declared.Line > 0
	if !isComment && !wasDeclared {
		return false
	}
	_, near := resembles(name, slices.Concat(keys, restrictions))
	return !near
}

func droppedText(m *member, path string, declared []string) string {
	name, _ := m.name()
	hint := suggest.Hint(name, slices.Values(declared))
	if slices.Contains(declared, name) {
		hint = ""
	}
	return fmt.Sprintf("%s is dropped: the type of %s does not have it.%s", path, m.droppedBy, hint)
}

func (v *value) names() []string {
	var names []string
	for _, m := range v.members {
		if name, named := m.name(); named {
			names = append(names, name)
		}
	}
	return names
}

// markLosses attaches remarks about an object's dropped keys to its attributes. Code such as { query = var.entry.query }
// passes only an attribute to a role, so the check never meets the object itself. The remark goes on the attribute that the
// key resembles. If the key is a restriction that the type lacks, it goes on every attribute.
func (e *evaluator) markLosses(v *value) {
	if len(v.dropped) == 0 && v.open == nil {
		return
	}
	names := v.names()
	e.spend((1 + len(v.dropped)) * len(names))
	for _, lost := range v.dropped {
		name, _ := lost.name()
		meant, near := resembles(name, names)
		restriction, restricts := resembles(name, restrictions)
		text := droppedText(lost, hcltext.Key(name), names)
		note := remarkOf(Unknown, origin{lost.at, name}, "%s", text)
		note.suspicion.unlessUsed = !restricts || !near
		isLostRestriction := !near && restricts && !v.has(restriction)
		for i, m := range v.members {
			wasMeant := near && m.filledIn && names[i] == meant
			if wasMeant || isLostRestriction {
				m.value = m.value.madeFrom(note)
			}
		}
	}
	for i, m := range v.members {
		lacksRestriction := m.filledIn && isRestriction(names[i])
		if v.open != nil && lacksRestriction {
			open, _ := e.options(v.open)
			reason := "cannot see into " + open[0].text
			note := remarkOf(unseen, origin{open[0].at, reason}, "%s is not fully checked: %s.", names[i], reason)
			m.value = m.value.madeFrom(note)
		}
	}
}
