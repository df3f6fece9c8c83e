package review

import (
	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/kibana"
)

// reviewChange gives what the plan itself makes a role gain and lose. The drift is nil for a role that has none.
func (r *Report) reviewChange(change planfile.Change, drift *planfile.Drift, actions *kibana.Actions) role {
	one := role{Address: change.Address, Name: r.nameOf(change.Identity), Action: change.Action}
	if change.Action == planfile.Keep {
		return one
	}
	gains, losses := access.Compare(change.Before, change.After, actions)

	var givenBack access.Differences
	if drift != nil && change.Action != planfile.Delete {
		state, server, after := access.Of(drift.State), access.Of(drift.Server), access.Of(change.After)
		gained := after.Minus(server)
		var notInState access.Differences
		notInState, givenBack = access.DescribeBoth(gained.Minus(state), gained.And(state), actions)

		// Under a new name or address, all of the role's access is a gain, and stays listed as one.
		isSameRole := change.Name == drift.Name && change.Address == drift.Address
		if isSameRole {
			gains = notInState
		}
	}

	givenBackLines := one.withIDs(wording.GivenBack(givenBack))
	gainLines := one.withIDs(wording.Identified(gains))
	one.Gains = worstFirst(givenBackLines, gainLines)
	one.Losses = withoutIDs(wording.Losses(losses))
	return one
}
