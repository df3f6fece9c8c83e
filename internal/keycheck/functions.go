package keycheck

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

func (e *evaluator) call(expr *hclsyntax.FunctionCallExpr, in scope) *value {
	name := strings.TrimPrefix(expr.Name, "core::")
	switch {
	case expr.ExpandFinal:
	case name == "try":
		return e.try(expr, in)
	case name == "lookup" && len(expr.Args) > 1:
		return e.lookup(expr, in)
	case isCan(expr):
		return e.can(expr.Args[0], in)
	case name == "convert" && len(expr.Args) == 2:
		return e.convert(e.evaluate(expr.Args[0], in), e.typeOf(expr.Args[1], "convert(...)"))
	}
	args := e.evaluateAll(expr.Args, in)
	if len(args) == 0 {
		return in.hidden(name+"(...)", expr)
	}
	if expr.ExpandFinal {
		args[len(args)-1] = e.element(args[len(args)-1])
	}
	// A module may know the provider by another name.
	switch ours := strings.HasPrefix(name, "provider::"); {
	case ours && strings.HasSuffix(name, "::decode_role"):
		return &value{kind: checked, from: args, extras: &extras{decoded: args[0]}}
	case ours && strings.HasSuffix(name, "::decode_roles"):
		return &value{kind: checked, from: args}
	}
	if result, followed := e.join(name, args); followed {
		return result
	}
	// The other functions need to know which argument is which.
	if !expr.ExpandFinal {
		if result, followed := e.pick(name, args); followed {
			return result
		}
		if result, followed := e.load(name, args, expr, in); followed {
			return result
		}
		if result, followed := e.compute(name, args); followed {
			return result
		}
	}
	return in.hidden(name+"(...)", expr, args...)
}

// join evaluates the functions that take any number of values, and only choose, join or reorder them.
func (e *evaluator) join(name string, args []*value) (*value, bool) {
	switch name {
	case "coalesce", "coalescelist":
		return anyOf(args...).attempting(args[0], args[1:]...), true
	case "try", "tolist", "tomap", "sensitive", "nonsensitive", "ephemeralasnull":
		return anyOf(args...), true
	case "merge":
		return e.merge(args), true
	case "concat", "distinct", "reverse", "sort", "compact", "values":
		return e.gather(list, args), true
	case "toset", "setunion", "setintersection":
		return e.gather(set, args), true
	case "setproduct":
		combination := &value{kind: tuple}
		for _, arg := range args {
			combination.items = append(combination.items, e.element(arg))
		}
		return listOf(combination), true
	}
	return nil, false
}

// pick evaluates the functions that give a part of their first argument.
func (e *evaluator) pick(name string, args []*value) (*value, bool) {
	switch {
	case name == "element" || name == "one":
		return e.element(args[0]), true
	case name == "slice" || name == "setsubtract" || name == "matchkeys":
		return listOf(e.element(args[0])), true
	case name == "chunklist":
		chunk := listOf(e.element(args[0]))
		return listOf(chunk), true
	case name == "flatten":
		return e.flatten(args[0]), true
	case name == "keys":
		entries, exact, _ := e.entries(args[0])
		keys := sequenceOf(nil, exact)
		for _, turn := range entries {
			keys.items = append(keys.items, turn.key)
		}
		// Terraform sorts them.
		slices.SortStableFunc(keys.items, byText)
		return keys, true
	case name == "zipmap" && len(args) > 1:
		pair := &member{key: e.element(args[0]), value: e.element(args[1]), presence: sometimes}
		return &value{kind: object, tentative: true, members: []*member{pair}}, true
	}
	return nil, false
}

// gather is a list or a set of all the elements and members of the arguments, in any order.
func (e *evaluator) gather(into kind, args []*value) *value {
	options, from := e.options(args...)
	var items []*value
	for _, v := range options {
		e.spend(len(v.items) + len(v.members))
		items = append(items, v.parts()...)
		if v.isOpaque() {
			items = append(items, v)
		}
	}
	result := &value{kind: into, items: distinct(items)}
	return result.madeFrom(from...)
}

func (e *evaluator) flatten(v *value) *value {
	var leaves, from []*value
	seen := map[*value]bool{nil: true}
	for queue := []*value{v}; len(queue) > 0; queue = queue[1:] {
		e.spend(1)
		v := queue[0]
		mayBeSequence := v.isIndirect() && !v.sole().is(object)
		switch {
		case seen[v]:
		case v.isSequence() || mayBeSequence:
			seen[v] = true
			queue = append(queue, v.items...)
			from = append(from, v.from...)
		default:
			seen[v] = true
			leaves = append(leaves, v)
		}
	}
	return listOf(leaves...).madeFrom(from...)
}

// merge evaluates merge(...). A later argument's key replaces an earlier one's only if the later key is sure to be there.
// Otherwise both are kept, so that both are checked.
func (e *evaluator) merge(args []*value) *value {
	result := &value{kind: object}
	var all, opaque, from []*value
	replaced := map[string]bool{}
	taken := map[[2]*value]bool{}
	for _, arg := range slices.Backward(args) {
		options, trail := e.options(arg)
		all = append(all, options...)
		from = append(from, trail...)
		sure := arg.sole().is(object)
		for _, v := range options {
			result.tentative = result.tentative || v.tentative
			if v.isOpaque() {
				opaque = append(opaque, v)
			}
			e.spend(len(v.members))
			for _, m := range v.members {
				name, named := m.name()
				identity := [2]*value{m.key, m.value}
				if isReplaced := named && replaced[name]; isReplaced || taken[identity] {
					continue
				}
				taken[identity] = true
				if !sure && m.presence == always {
					unsure := *m
					unsure.presence = sometimes
					m = &unsure
				}
				result.members = append(result.members, m)
				if named && m.presence == always {
					replaced[name] = true
				}
			}
		}
	}
	result.extras = e.losses(all)
	return anyOf(append(opaque, result)...).madeFrom(from...)
}

// losses gathers the keys that types dropped from some objects, so that an object built from their members can report them.
func (e *evaluator) losses(objects []*value) *extras {
	var lost extras
	for _, v := range objects {
		own := v.extrasOrZero()
		e.spend(len(own.dropped))
		lost.dropped = append(lost.dropped, own.dropped...)
		lost.open = anyOf(lost.open, own.open)
	}
	if lost.dropped == nil && lost.open == nil {
		return nil
	}
	lost.dropped = distinct(lost.dropped)
	return &lost
}
