package inventory

import (
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/planfile"
)

// RolesOfPlan has a plan's roles before and after its apply.
func RolesOfPlan(plan *planfile.Plan) (before, after Inventory) {
	for _, change := range plan.AllRoles() {
		// Elasticsearch refuses to create a role under a reserved name, and its holders get the built-in one.
		if change.Name == "" || (change.Action == planfile.Create && holder.IsBuiltIn(change.Name)) {
			continue
		}
		before.addRoles(change.Name)
		after.addRoles(change.Name)
		if change.Action != planfile.Create && !change.IsDeposed {
			before.addRoles(change.Name, Role{Name: change.Name, Address: change.Address, Access: change.Before, IsHidden: change.SensitiveName})
		}
		if change.Action != planfile.Delete {
			after.addRoles(change.Name, Role{Name: change.Name, Address: change.Address, Access: change.After, IsHidden: change.SensitiveName})
		}
	}
	return before, after
}

// HoldersOfPlan has one version of each change. Where that is nil, it says that the others do not exist.
func HoldersOfPlan(changes []planfile.HolderChange, version func(planfile.HolderChange) *holder.Record) (i Inventory) {
	for _, change := range changes {
		for _, r := range []*holder.Record{change.State, change.Before, change.After} {
			if r != nil {
				i.addRecords(keyOf(r))
			}
		}
		if r := version(change); r != nil {
			i.addRecords(keyOf(r), r)
		}
	}
	return i
}

// OfPlan is a plan as it is after its apply, or a state.
func OfPlan(plan *planfile.Plan) Inventory {
	_, roles := RolesOfPlan(plan)
	return Stack(roles, HoldersOfPlan(plan.Holders, func(change planfile.HolderChange) *holder.Record { return change.After }))
}
