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

func changesByHand(plan *planfile.Plan) (changes []byHand) {
	byAddress := map[string][]planfile.Change{}
	for _, change := range plan.Roles {
		if !change.IsDeposed {
			byAddress[change.Address] = append(byAddress[change.Address], change)
		}
	}
	for _, drift := range plan.Drift {
		one := byHand{drift.Identity, planfile.Update, drift.State, drift.Now, outcomeOf(byAddress[drift.Address], drift.Now)}
		if drift.IsGone {
			one.action = planfile.Delete
		}
		changes = append(changes, one)
	}
	return changes
}

// outcomeOf is what the changes at one address leave of its role. A new name takes over from the old one.
func outcomeOf(changes []planfile.Change, now access.Role) access.Role {
	if len(changes) == 0 {
		return now
	}
	if at := slices.IndexFunc(changes, func(c planfile.Change) bool { return c.Action != planfile.Delete }); at >= 0 {
		return changes[at].After
	}
	return access.Role{}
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
