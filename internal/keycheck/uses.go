package keycheck

import (
	"cmp"

	"github.com/hashicorp/hcl/v2"

	"terraform-provider-kibana/internal/keycheck/source"
)

// findUses evaluates the rest of the code, until it has seen each doubtful key read by name.
func (k *keyCheck) findUses(in *instance) {
	for _, kind := range []source.Kind{source.Local, source.Output, source.Other, source.Role, source.Call} {
		if !k.hasDoubts() {
			return
		}
		for _, block := range in.module.Blocks(kind) {
			if kind == source.Local || kind == source.Output {
				k.named(block, string(kind), in)
			} else {
				k.forEach(block, scope{instance: in}, func(_ *value, in scope) { k.evaluateBlock(block, in) })
			}
		}
	}
	for _, call := range in.module.Blocks(source.Call) {
		for _, child := range k.instances(call, in) {
			k.findUses(child)
		}
	}
}

func (k *keyCheck) isExcused(found suspicion) bool {
	isTwinUsed := found.twin.Line > 0 && k.used[origin{found.twin, found.name}]
	return found.unlessUsed && (k.used[found.origin] || isTwinUsed)
}

func (k *keyCheck) hasDoubts() bool {
	for len(k.doubtful) > 0 && k.isExcused(k.doubtful[0]) {
		k.doubtful = k.doubtful[1:]
	}
	return len(k.doubtful) > 0
}

func (k *keyCheck) evaluateBlock(block *source.Block, in scope) {
	for _, argument := range block.Arguments {
		switch inner := argument.Block; {
		case argument.Name == "for_each":
		case inner == nil:
			k.evaluate(argument.Expr, in)
		case argument.Name != "dynamic":
			k.evaluateBlock(inner, in)
		default:
			iterator := inner.Name
			if expr := inner.Expr("iterator"); expr != nil {
				iterator = cmp.Or(hcl.ExprAsKeyword(expr), iterator)
			}
			collection := k.evaluate(inner.Expr("for_each"), in)
			entries, _, _ := k.entries(collection)
			for _, turn := range entries {
				k.evaluateBlock(inner, in.withEntry(iterator, turn))
			}
		}
	}
}
