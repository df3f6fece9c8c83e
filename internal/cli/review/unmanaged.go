package review

import (
	"cmp"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
)

// withUnmanaged adds the access that no plan shows: each role's unmanaged_privileges, and the server's custom roles that
// the plan does not hold, or forgets.
func withUnmanaged(changes []byHand, plan *planfile.Plan, onServer []kibana.StoredRole) []byHand {
	drifted, isHeld := map[string]bool{}, map[string]bool{}
	for i := range changes {
		changes[i].state.Unmanaged, drifted[changes[i].Address] = nil, true
	}
	add := func(id planfile.Identity, now, after []string) {
		if len(now) > 0 && !drifted[id.Address] {
			changes = append(changes, byHand{Identity: id, action: planfile.Update, now: access.Role{Unmanaged: now}, after: access.Role{Unmanaged: after}})
		}
		drifted[id.Address], isHeld[id.Name] = true, true
	}
	isForgotten, hasSecrets := map[planfile.Identity]bool{}, map[string]bool{}
	for _, change := range plan.Roles {
		isForgotten[change.Identity] = isForgotten[change.Identity] || change.IsForgotten
		hasSecrets[change.Name] = hasSecrets[change.Name] || len(change.Before.Sensitive)+len(change.After.Sensitive) > 0
		if change.Action != planfile.Create && !change.IsForgotten {
			add(change.Identity, change.Before.Unmanaged, change.After.Unmanaged)
		}
	}
	for _, held := range plan.State {
		if !isForgotten[held.Identity] {
			add(held.Identity, held.Unmanaged, held.Unmanaged)
		}
	}

	slices.SortFunc(onServer, func(x, y kibana.StoredRole) int { return cmp.Compare(x.Name, y.Name) })
	for _, stored := range onServer {
		if !stored.Reserved && !isHeld[stored.Name] {
			role := model.AccessOf(stored)
			if hasSecrets[stored.Name] {
				// The code has sensitive values for a role of this name, and the server's may have them anywhere.
				role.Sensitive = []string{""}
			}
			changes = append(changes, byHand{Identity: planfile.Identity{Name: stored.Name}, action: planfile.Create, now: role, after: role})
		}
	}
	return changes
}
