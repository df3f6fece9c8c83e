package keycheck

// visit is a value that a role is made from by some route.
type visit struct {
	value *value
	route route
}

// trace goes through all that a role is made from, for remarks, misses and calls of decode_role.
func (k *keyCheck) trace(role *value) {
	for stack := []visit{{value: role}}; len(stack) > 0; {
		here := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		isLiteral := here.value.is(text) && here.value.from == nil
		if here.value == nil || isLiteral || k.visited[here] {
			continue
		}
		k.spend(1)
		k.visited[here] = true
		k.inspect(here.value, here.route)
		stack = k.appendSources(stack, here.value, here.route)
	}
}

func (k *keyCheck) inspect(v *value, by route) {
	// The role may take only a part of what an attempt wanted. That part has a direct route too, which finds its remarks.
	isDirect := by.fallback == noFallback
	switch {
	case v.is(miss) && by.widens(v.text):
		k.suspect(*v.suspicion)
	case v.is(remark) && isDirect:
		k.suspect(*v.suspicion)
	case v.extrasOrZero().decoded != nil && isDirect:
		k.decodeRole(v.decoded)
	}
}

func (k *keyCheck) appendSources(stack []visit, v *value, by route) []visit {
	if v.is(attempt) {
		// An attempt without a fallback of its own, can, has that of the conditional around it.
		keepsFallback := by.fallback == wide || v.items == nil && by.fallback != noFallback
		if !keepsFallback {
			by.fallback = k.breadthOf(v.items)
		}
		return append(stack, visit{v.from[0], by})
	}
	for _, sources := range [][]*value{v.items, v.from} {
		for _, source := range sources {
			stack = append(stack, visit{source, by})
		}
	}
	for _, m := range v.members {
		name, _ := m.name()
		stack = append(stack, visit{m.value, by.into(name)})
	}
	return stack
}
