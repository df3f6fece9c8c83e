package review

import (
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/kibana"
)

// byHand is what was done to a role outside Terraform, and what the plan makes of it.
type byHand struct {
	planfile.Identity
	action planfile.Action
	// state is the role as Terraform last saw it, now as it is, and after as it will be.
	state, now, after access.Role
}

// changesOf gives the changes that decide what becomes of each drifted role, by its address. If that address has none
// that keeps a role, one that creates the same name counts: the resource may have a new address and no moved block.
func changesOf(plan *planfile.Plan) map[string][]planfile.Change {
	byAddress, creating := map[string][]planfile.Change{}, map[string][]planfile.Change{}
	for _, change := range plan.Roles {
		if !change.IsDeposed {
			byAddress[change.Address] = append(byAddress[change.Address], change)
		}
		if change.Action == planfile.Create {
			creating[change.Name] = append(creating[change.Name], change)
		}
	}
	deciding := map[string][]planfile.Change{}
	for _, drift := range plan.Drift {
		own := byAddress[drift.Address]
		if isLeftAlone := len(own) == 0 && !drift.IsGone; !isLeftAlone && !slices.ContainsFunc(own, leavesARole) {
			own = slices.Concat(own, creating[drift.Name])
		}
		deciding[drift.Address] = own
	}
	return deciding
}

func leavesARole(change planfile.Change) bool {
	return change.Action != planfile.Delete
}

// changesByHand also gives the drift that bears on the changes at each address.
func changesByHand(plan *planfile.Plan) (changes []byHand, driftAt map[string]planfile.Drift) {
	deciding, driftAt := changesOf(plan), map[string]planfile.Drift{}
	for _, drift := range plan.Drift {
		one, own := byHand{drift.Identity, planfile.Update, drift.State, drift.Now, drift.Now}, deciding[drift.Address]
		if drift.IsGone {
			one.action = planfile.Delete
		}
		// A new name takes over from the old one.
		if at := slices.IndexFunc(own, leavesARole); at >= 0 {
			one.after = own[at].After
		} else if len(own) > 0 {
			one.after = access.Role{}
		}
		changes = append(changes, one)
		for _, change := range own {
			if _, hasOwn := deciding[change.Address]; !hasOwn || change.Address == drift.Address {
				driftAt[change.Address] = drift
			}
		}
	}
	return changes, driftAt
}

// review gives each gain and loss with whether the plan keeps it.
func (h byHand) review(name string, actions *kibana.Actions) role {
	// Each is what one role has beyond another, split by whether the role after the apply has it too.
	gainsUndone, gainsKept := access.Excess(h.after, h.now, h.state, actions)
	lossesKept, lossesUndone := access.Excess(h.after, h.state, h.now, actions)
	one := role{Address: h.Address, Name: name, Action: h.action}
	one.Gains = worstFirst(keptOrNot(true, one.identified(wording.Identified(gainsKept))), keptOrNot(false, one.identified(wording.Identified(gainsUndone))))
	one.Losses = worstFirst(keptOrNot(true, plain(wording.Losses(lossesKept))), keptOrNot(false, plain(wording.Losses(lossesUndone))))
	return one
}

func keptOrNot(isKept bool, lines []line) []line {
	for i := range lines {
		lines[i].Kept = &isKept
	}
	return lines
}
