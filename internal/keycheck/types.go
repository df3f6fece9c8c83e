package keycheck

import (
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
)

// constraint is the type of a variable, of an output or in convert. A nil constraint is the type any. HCL's own typeexpr is
// not used, since it keeps neither the lines of attributes nor those of their defaults.
type constraint struct {
	// name is "object", "map", "list", "set", "tuple", or "" for a primitive.
	name string
	// element is that of a collection, and attributes are those of an object or a tuple.
	element    *constraint
	attributes []attribute
	// owner names what has the type, such as var.indices, for messages.
	owner string
}

func (t *constraint) isPrimitive() bool { return t != nil && t.name == "" }

type attribute struct {
	name     string
	at       source.Place
	of       *constraint
	optional bool
	fallback *value
}

func (e *evaluator) typeOf(expr hclsyntax.Expression, owner string) *constraint {
	if _, known := e.types[expr]; !known {
		e.types[expr] = e.parseType(expr, owner, scope{instance: e.root})
	}
	return e.types[expr]
}

func (e *evaluator) parseType(expr hclsyntax.Expression, owner string, in scope) *constraint {
	e.spend(1)
	switch expr := expr.(type) {
	case *source.Template:
		in.line = expr.Line
		return e.parseType(expr.Expression, owner, in)
	case *hclsyntax.ParenthesesExpr:
		return e.parseType(expr.Expression, owner, in)
	case *hclsyntax.ScopeTraversalExpr:
		if word := hcl.ExprAsKeyword(expr); word == "string" || word == "number" || word == "bool" {
			return &constraint{}
		}
	case *hclsyntax.FunctionCallExpr:
		if len(expr.Args) != 1 {
			return nil
		}
		t := &constraint{name: expr.Name, owner: owner}
		switch inner := expr.Args[0].(type) {
		case *hclsyntax.ObjectConsExpr:
			for _, item := range inner.Items {
				t.attributes = append(t.attributes, e.parseAttribute(item, owner, in))
			}
		case *hclsyntax.TupleConsExpr:
			for _, item := range inner.Exprs {
				t.attributes = append(t.attributes, attribute{of: e.parseType(item, owner, in)})
			}
		default:
			t.element = e.parseType(inner, owner, in)
		}
		return t
	}
	return nil
}

func (e *evaluator) parseAttribute(item hclsyntax.ObjectConsItem, owner string, in scope) attribute {
	a := attribute{at: in.place(item.KeyExpr)}
	a.name, _ = source.LiteralKey(item.KeyExpr)
	call, isCall := item.ValueExpr.(*hclsyntax.FunctionCallExpr)
	a.optional = isCall && call.Name == "optional" && len(call.Args) > 0
	if !a.optional {
		a.of = e.parseType(item.ValueExpr, owner, in)
		return a
	}
	// An attribute's default must decide no condition, since -var may give an object that has the attribute.
	in.tentative = true
	a.of = e.parseType(call.Args[0], owner, in)
	a.fallback = &value{kind: null, tentative: true}
	if len(call.Args) > 1 {
		a.fallback = e.evaluate(call.Args[1], in)
	}
	return a
}
