package preflight

import (
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/role/model"
)

// priorRole is what a run remembers of the role that a name had in the state. Terraform plans the second half of a
// replacement with no state, and at apply does so after the delete. What the old role had must not count as new then.
type priorRole struct {
	// ids are its features and privileges. One that the server has lost since then only warns.
	ids []string
	// granted is its access, or nil. What it had beyond max_access only warns.
	granted *access.Role
}

// anyName stands for the ids that count under every name.
const anyName = ""

// RememberDeleted notes what a role has that is about to be deleted. Elasticsearch took its privileges, so it will take
// them under whichever name comes next.
func (k *Checker) RememberDeleted(role model.Role) {
	k.rememberIDs(role.Name(), featureIDs(role))
	k.rememberIDs(anyName, privilegeIDs(role))
	k.rememberAccess(role)
}

// rememberPriorIDs notes what the state has. A feature that the server has lost does not pass on to a new name.
func (k *Checker) rememberPriorIDs(c model.Change) {
	ids := privilegeIDs(c.Prior)
	if !c.Creates {
		ids = append(ids, featureIDs(c.Prior)...)
	}
	k.rememberIDs(c.Planned.Name(), ids)
}

func (k *Checker) rememberIDs(name string, ids []string) {
	k.Memory.Remember(name, func(prior *priorRole) { prior.ids = slices.Concat(prior.ids, ids) })
}

func (k *Checker) rememberAccess(role model.Role) {
	if role.IsNameOnly() {
		return
	}
	granted := role.Access()
	k.Memory.Remember(role.Name(), func(prior *priorRole) { prior.granted = &granted })
}

// isInState reports a feature or privilege id that the state has, or had, for the planned role.
func (k *Checker) isInState(planned model.Role, id string) bool {
	return slices.Contains(k.Memory.Recall(planned.Name()).ids, id) || slices.Contains(k.Memory.Recall(anyName).ids, id)
}

// priorAccess is what the role of that name granted before this run began to replace it.
func (k *Checker) priorAccess(name string) (role access.Role, found bool) {
	if granted := k.Memory.Recall(name).granted; granted != nil {
		return *granted, true
	}
	return access.Role{}, false
}

// featureIDs are a role's features, and their privileges as FEATURE.PRIVILEGE.
func featureIDs(role model.Role) []string {
	var ids []string
	for _, privileges := range featuresOf(role) {
		ids = append(ids, privileges.Key)
		for _, id := range privileges.Texts() {
			ids = append(ids, privileges.Key+"."+id)
		}
	}
	return ids
}

// privilegeIDs are those of a role's Elasticsearch privileges that a check could object to.
func privilegeIDs(role model.Role) []string {
	var ids []string
	for p := range privilegesOf(role) {
		if !p.table.Has(p.name) || p.table.Since[p.name] != "" {
			ids = append(ids, p.id())
		}
	}
	return ids
}
