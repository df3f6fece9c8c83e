package review

import (
	"cmp"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
)

// withUnmanaged adds the access that no plan shows, as drift from a state that lacked it: each role's
// unmanaged_privileges, and the server's custom roles that Terraform does not manage.
func withUnmanaged(drifted []driftedRole, plan *planfile.Plan, onServer []kibana.StoredRole) []driftedRole {
	isListed := map[string]bool{}
	for i := range drifted {
		drifted[i].state.Unmanaged = nil
		isListed[drifted[i].Address] = true
	}
	isManaged := map[string]bool{}
	for _, managed := range managedRoles(plan) {
		if len(managed.server.Unmanaged) > 0 && !isListed[managed.Address] {
			drifted = append(drifted, managed)
		}
		isListed[managed.Address] = true
		isManaged[managed.Name] = true
	}

	hasSecrets := map[string]bool{}
	for _, change := range plan.Roles {
		if len(change.Before.Sensitive)+len(change.After.Sensitive) > 0 {
			hasSecrets[change.Name] = true
		}
	}
	slices.SortFunc(onServer, func(x, y kibana.StoredRole) int { return cmp.Compare(x.Name, y.Name) })
	for _, stored := range onServer {
		if stored.Reserved || isManaged[stored.Name] {
			continue
		}
		role := model.AccessOf(stored)
		if hasSecrets[stored.Name] {
			// The code has sensitive values for a role of this name, and the server's may have them anywhere.
			role.Sensitive = []string{""}
		}
		drifted = append(drifted, driftedRole{Identity: planfile.Identity{Name: stored.Name}, action: planfile.Create, server: role, after: role})
	}
	return drifted
}

// managedRoles are those that Terraform manages now and does not forget, each with only its unmanaged_privileges. The
// plan's changes come first, since only they know what the apply leaves of those.
func managedRoles(plan *planfile.Plan) (roles []driftedRole) {
	add := func(id planfile.Identity, now, after []string) {
		roles = append(roles, driftedRole{
			Identity: id, action: planfile.Update, server: access.Role{Unmanaged: now}, after: access.Role{Unmanaged: after},
		})
	}
	isForgotten := map[planfile.Identity]bool{}
	for _, change := range plan.Roles {
		if change.IsForgotten {
			isForgotten[change.Identity] = true
		} else if change.Action != planfile.Create {
			add(change.Identity, change.Before.Unmanaged, change.After.Unmanaged)
		}
	}
	for _, inState := range plan.State {
		if !isForgotten[inState.Identity] {
			add(inState.Identity, inState.Unmanaged, inState.Unmanaged)
		}
	}
	return roles
}
