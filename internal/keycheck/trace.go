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
	switch {
	case v.is(miss) && by.widens(v.text):
		k.suspect(*v.suspicion)
	case by.fallback != noFallback:
		// An attempt holds all that was wanted, of which the role may take a part. That part has a direct route too.
	case v.is(remark):
		k.suspect(*v.suspicion)
	case v.extra().decoded != nil:
		k.decodeRole(v.decoded)
	}
}

func (k *keyCheck) appendSources(stack []visit, v *value, by route) []visit {
	if v.is(attempt) {
		switch {
		case k.isWide(v.items):
			by.fallback = wide
		case v.items != nil || by.fallback == noFallback:
			by.fallback = narrow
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
		stack = append(stack, visit{m.value, route{by.intoRestriction || isRestriction(name), by.fallback}})
	}
	return stack
}
