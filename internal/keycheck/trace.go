package keycheck

import "slices"

// visit is a value that trace has reached, with the route that led to it. The same miss may be harmless on one route and
// widen the role on another, so a value is visited once for each route.
type visit struct {
	value *value
	route route
}

// trace walks back from a role through every value that it is made from. It reports the remarks that it meets and the
// misses that widen the role, and checks the arguments of decode_role. For example:
//
//	locals { team = { spcaes = ["sales"] } }
//	resource "kibana_role" "r" { kibana = [{ spaces = try(local.team.spaces, ["*"]) }] }
//
// The walk goes from the role through kibana and spaces to the attempt that try left. It notes in the route that the
// fallback ["*"] is wide, and goes on to local.team.spaces. There it meets the miss about spcaes, and reports it, since
// the misspelling gives the role every space. With the fallback ["sales"] it would report nothing.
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

// inspect reports what one value has to tell, given the route by which the role reaches it.
func (k *keyCheck) inspect(v *value, by route) {
	// An attempt leads to the whole of try(local.team, {}), though the role may use only one of its keys. So only misses
	// count behind an attempt. What the role does use is also reached by a direct route, one with no attempt on it.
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

// appendSources adds the values that v is made from to the stack, each with the route that leads to it.
func (k *keyCheck) appendSources(stack []visit, v *value, by route) []visit {
	if v.is(attempt) {
		// A wide fallback further out still applies if this attempt fails, as in coalesce(try(a.b, null), ["*"]).
		// The attempt of can has no fallback of its own, so in can(a.b) ? a.b : [] it keeps that of the conditional.
		keepsFallback := by.fallback == wide || v.items == nil && by.fallback != noFallback
		if !keepsFallback {
			by.fallback = k.breadthOf(v.items)
		}
		return append(stack, visit{v.from[0], by})
	}
	for _, item := range v.items {
		stack = append(stack, visit{item, by})
	}
	toParts := by
	toParts.mayBeStar = by.mayBeStar || ((v.is(choice) || v.is(derived)) && slices.ContainsFunc(v.items, isStar))
	for _, source := range v.from {
		stack = append(stack, visit{source, toParts})
	}
	for _, m := range v.members {
		name, _ := m.name()
		stack = append(stack, visit{m.value, by.into(name)})
	}
	return stack
}
