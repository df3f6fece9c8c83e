package access

import (
	"reflect"
	"slices"

	"terraform-provider-kibana/internal/kibana"
)

// Role is a role to compare. The zero Role stands for no role.
type Role struct {
	// Role holds what is known. Queries are compared as text, so the caller spells equivalent ones alike, and one that
	// selects every document as MatchAll.
	kibana.Role
	// Unmanaged is the role's unmanaged_privileges.
	Unmanaged []string
	// Unknown has the path of each value that is not known yet, such as elasticsearch.indices[2].query, or "" for the
	// whole role. Role leaves those values out, but keeps a zero entry for an unknown one so that positions hold.
	Unknown []string
	// Sensitive has the path of each value that must not be shown.
	Sensitive []string
}

// The elements of Unmanaged that stand for Kibana privileges which cannot be seen.
const (
	// Unreadable is for a role whose Kibana privileges Kibana cannot decode.
	Unreadable = "kibana:unreadable"
	// Unlisted is for an entry with neither base nor feature, which can stand for full access.
	Unlisted = "kibana:unlisted"
)

// Compare gives after − before and before − after. The actions are Kibana's list of them. If that is nil, Kibana's
// privileges are compared by name.
func Compare(before, after Role, actions *kibana.Actions) (gains, losses Differences) {
	c := newComparison(actions, before, after)
	gains, losses = c.noDifferences(), c.noDifferences()
	for _, resource := range resources {
		if isSpelledAlike(resource, before, after) {
			continue
		}
		had, has := c.permitted(resource, before), c.permitted(resource, after)
		gains.List = append(gains.List, c.describe(c.minus(has, had))...)
		losses.List = append(losses.List, c.describe(c.minus(had, has))...)
	}
	return gains, losses
}

// Beyond gives these − those, where one user holds all the roles of each.
func Beyond(these, those []Role, actions *kibana.Actions) Differences {
	c := newComparison(actions, slices.Concat(these, those)...)
	return c.forEachResource(func(resource Resource) []remainder {
		return c.minus(c.permitted(resource, these...), c.permitted(resource, those...))
	})
}

// Excess splits what a role permits beyond a limit. A change adds after − (limit ∪ before), and keeps
// (after ∩ before) − limit. Both are described against the limit, which can be any role: with the role as the state
// has it, they are the gains made by hand that a plan undoes and keeps.
func Excess(before, after, limit Role, actions *kibana.Actions) (added, kept Differences) {
	c := newComparison(actions, before, after, limit)
	added, kept = c.noDifferences(), c.noDifferences()
	for _, resource := range resources {
		has, allowed := c.permitted(resource, after), c.permitted(resource, limit)
		excess := c.minus(has, allowed)
		if len(excess) == 0 {
			continue
		}
		had := c.permitted(resource, before)
		isUnchanged := unchangedIn(has, had)
		excess = slices.DeleteFunc(excess, func(r remainder) bool { return isUnchanged(&r.permission) })
		added.List = append(added.List, c.describe(c.alsoMinus(excess, union(allowed, had)))...)
		kept.List = append(kept.List, c.describe(c.minus(c.intersect(has, had), allowed))...)
	}
	return added, kept
}

// Regained gives (state ∩ write) − now: what a role had in the state and lacks now, and a write would give back.
func Regained(state, now, write Role, actions *kibana.Actions) Differences {
	// No write can give back what it cannot express.
	state.Unmanaged = nil
	c := newComparison(actions, state, now, write)
	return c.forEachResource(func(resource Resource) []remainder {
		if isSpelledAlike(resource, state, now) {
			return nil
		}
		return c.minus(c.intersect(c.permitted(resource, state), c.permitted(resource, write)), c.permitted(resource, now))
	})
}

// KibanaDiffers reports whether Kibana's actions can matter to a comparison of the two.
func KibanaDiffers(a, b Role) bool {
	return !reflect.DeepEqual(privilegesBySpace(a), privilegesBySpace(b))
}

// isSpelledAlike spares the comparison of what two roles spell alike.
func isSpelledAlike(resource Resource, a, b Role) bool {
	switch {
	case len(a.Unknown)+len(b.Unknown) > 0:
		return false
	case resource == Space:
		return reflect.DeepEqual(a.Kibana, b.Kibana)
	case resource == Unmanaged:
		return reflect.DeepEqual(unmanagedOf(a), unmanagedOf(b))
	}
	return reflect.DeepEqual(resource.grantsIn(a), resource.grantsIn(b))
}
