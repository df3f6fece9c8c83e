package keycheck

import (
	"cmp"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
)

// scope is what surrounds an expression.
type scope struct {
	*instance
	// bindings are the names that loops define here: each, and the variables of the enclosing for expressions.
	bindings *binding
	// splatted is the element that the nearest [*] stands for.
	splatted *value
	// line is the line of the JSON string that holds the expression, or 0 if there is none.
	line int
	// tentative is set in the value of a root variable.
	tentative bool
	// mask is set in the value of an environment variable.
	mask string
	// guarded is set inside try or a conditional, where a file may be missing on purpose.
	guarded bool
}

type binding struct {
	name  string
	value *value
	outer *binding
}

func (s scope) with(name string, v *value) scope {
	s.bindings = &binding{name, v, s.bindings}
	return s
}

// withEntry binds a name to an entry's key and value. The name is "each", or the iterator of a dynamic block.
func (s scope) withEntry(name string, of entry) scope {
	return s.with(name, &value{kind: object, members: []*member{
		{key: textOf("key"), value: of.key}, {key: textOf("value"), value: of.value},
	}})
}

func (s scope) lookUp(name string) (v *value, found bool) {
	for b := s.bindings; b != nil; b = b.outer {
		if b.name == name {
			return b.value, true
		}
	}
	return nil, false
}

func (s scope) place(expr hclsyntax.Expression) source.Place {
	at := source.PlaceOf(expr.Range())
	at.Line = cmp.Or(s.line, at.Line)
	return at
}

func (s scope) text(content string, at source.Place) *value {
	return (&value{kind: text, text: content, tentative: s.tentative, at: at}).masked(s.mask)
}

func (s scope) hidden(what string, expr hclsyntax.Expression, from ...*value) *value {
	return &value{kind: hidden, text: cmp.Or(s.mask, what), at: s.place(expr), from: from}
}

// mentions reports whether an expression refers to a name that passes the test.
func (e *evaluator) mentions(expr hclsyntax.Expression, test func(name string) bool) bool {
	references, known := e.references[expr]
	if !known {
		references = expr.Variables()
		e.references[expr] = references
	}
	e.spend(len(references))
	return slices.ContainsFunc(references, func(reference hcl.Traversal) bool { return test(reference.RootName()) })
}

// varies reports whether an expression depends on the current element of a loop. Only such a condition may skip a branch:
// a branch that a setting turns off today is checked for the day that it is on.
func (e *evaluator) varies(expr hclsyntax.Expression, in scope) bool {
	return in.bindings != nil && e.mentions(expr, func(name string) bool {
		_, bound := in.lookUp(name)
		return bound
	})
}
