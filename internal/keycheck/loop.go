package keycheck

import (
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
)

// maxTurns is the longest collection that is gone through an element at a time.
const maxTurns = 10_000

// entry is one turn of a loop.
type entry struct {
	key, value *value
	// member is set if the collection is an object.
	member *member
}

// entries lists the turns of a loop. They are exact if they are just the collection's elements, in order. The last result
// is what the collection was made from.
func (e *evaluator) entries(collection *value) (entries []entry, exact bool, from []*value) {
	options, from := e.options(collection)
	turns := 0
	for _, v := range options {
		turns += len(v.items) + len(v.members)
	}
	// Once half the work budget is spent, a single turn stands for all the elements. That is less precise, but it keeps
	// the cost of nested loops from multiplying.
	isBudgetLow := turns > 1 && e.work > workBudget/2
	if turns > maxTurns || isBudgetLow {
		return []entry{{key: &value{kind: unknownText}, value: e.element(collection)}}, false, from
	}
	e.spend(turns)
	whole := collection.sole()
	hasConstantKeys := whole.is(object) && !whole.tentative
	exact = whole.is(tuple) || hasConstantKeys
	for _, v := range options {
		if v.isOpaque() {
			entries = append(entries, entry{key: v, value: v})
		}
		for _, m := range v.members {
			_, named := m.name()
			isCertain := named && m.presence == always
			entries = append(entries, entry{m.key, m.value, m})
			exact = exact && isCertain
		}
		for i, item := range v.items {
			key := &value{kind: unknownText}
			if v.is(set) {
				key = item
			} else if v.is(tuple) {
				key = textOf(strconv.Itoa(i))
			}
			entries = append(entries, entry{key: key, value: item})
		}
	}
	return entries, exact, from
}

// repeat runs a body for each entry; the body reports whether it gave a result. If none did, or a branch was passed
// over, it runs once more with an empty entry, so that the keys written in the body are checked whatever the data is.
func (e *evaluator) repeat(entries []entry, body func(entry) bool) (complete bool) {
	skippedBefore := e.skipped
	gave := false
	for _, turn := range entries {
		gave = body(turn) || gave
	}
	complete = gave && e.skipped == skippedBefore
	if !complete {
		body(entry{})
	}
	return complete
}

// forEach runs a body for each instance of a block, in a scope that has that instance's each.key and each.value.
func (e *evaluator) forEach(block *source.Block, in scope, body func(key *value, in scope)) (from []*value) {
	expr := block.Expr("for_each")
	if expr == nil {
		body(nil, in)
		return nil
	}
	entries, _, from := e.entries(e.evaluate(expr, in))
	e.repeat(entries, func(turn entry) bool {
		if turn.member == nil {
			turn.key = turn.value
		}
		e.spend(4)
		body(turn.key, in.withEntry("each", turn))
		return true
	})
	return from
}

func (e *evaluator) loop(expr *hclsyntax.ForExpr, in scope) *value {
	collection := e.evaluate(expr.CollExpr, in)
	keepsKeys := expr.KeyExpr != nil && expr.KeyVar != "" && hcl.ExprAsKeyword(expr.KeyExpr) == expr.KeyVar
	keepsValues := !expr.Group && hcl.ExprAsKeyword(expr.ValExpr) == expr.ValVar
	isCopy := keepsKeys && keepsValues && keepsAll(expr)
	if isCopy && !collection.sole().isSequence() {
		return collection
	}

	entries, exact, from := e.entries(collection)
	var results []*member
	complete := e.repeat(entries, func(turn entry) bool {
		inTurn := in.with(expr.KeyVar, turn.key).with(expr.ValVar, turn.value)
		condition := e.evaluate(expr.CondExpr, inTurn)
		if condition != nil {
			from = append(from, condition)
		}
		result := e.turn(expr, turn, condition, inTurn)
		if result != nil {
			results = append(results, result)
			exact = exact && result.presence == always
		}
		return result != nil
	})
	if expr.KeyExpr == nil {
		result := sequenceOf(nil, exact && complete)
		for _, m := range results {
			result.items = append(result.items, m.value)
		}
		return result.madeFrom(from...)
	}
	result := &value{kind: object, members: results, tentative: !exact}
	if keepsKeys {
		options, _ := e.options(collection)
		result.extras = e.losses(options)
	}
	return result.madeFrom(from...)
}

// turn gives what one turn of a loop adds, or nil.
func (e *evaluator) turn(expr *hclsyntax.ForExpr, turn entry, condition *value, in scope) *member {
	e.spend(2)
	result := &member{}
	if expr.KeyExpr != nil {
		result.key = e.evaluate(expr.KeyExpr, in)
		result.at = in.place(expr.KeyExpr)
		if turn.member != nil && result.key == turn.key {
			*result = *turn.member
		} else if key := result.key.sole(); key.is(text) && key.at.Line > 0 {
			result.at = key.at
		}
	}
	if expr.CondExpr != nil {
		switch holds, known := condition.truth(); {
		case !known || !e.varies(expr.CondExpr, in):
			result.presence = max(result.presence, sometimes)
			if e.mentions(expr.CondExpr, func(name string) bool { return name == expr.KeyVar }) {
				result.presence = filtered
			}
		case !holds:
			return nil
		}
	}
	result.value = e.evaluate(expr.ValExpr, in)
	if result.key == nil && result.value == nil {
		return nil
	}
	if expr.Group {
		result.value = listOf(result.value)
		result.presence = max(result.presence, sometimes)
	}
	return result
}

// keepsAll reports whether a for expression has no condition, or only `if v != null`. Any other condition may be there to
// remove keys that a role does not have.
func keepsAll(expr *hclsyntax.ForExpr) bool {
	test, compares := expr.CondExpr.(*hclsyntax.BinaryOpExpr)
	if !compares || test.Op != hclsyntax.OpNotEqual {
		return expr.CondExpr == nil
	}
	return hcl.ExprAsKeyword(test.LHS) == expr.ValVar && hcl.ExprAsKeyword(test.RHS) == "null"
}

// splat evaluates a[*].b. Like Terraform, it takes a single value for a list of one.
func (e *evaluator) splat(expr *hclsyntax.SplatExpr, in scope) *value {
	options, from := e.options(e.evaluate(expr.Source, in))
	var results []*value
	for _, v := range options {
		items := v.items
		if !v.isSequence() && !v.is(null) {
			items = []*value{v}
		}
		for item := range slices.Values(items) {
			in.splatted = item
			results = append(results, e.evaluate(expr.Each, in))
		}
	}
	return listOf(results...).madeFrom(from...)
}
