package planfile

import (
	"encoding/json"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/cli/parallel"
)

// stateModule is the part of prior_state that bears on access. A plan with -refresh-only or -target leaves resources out of
// its changes, and has them only there.
type stateModule struct {
	Resources []stateResource `json:"resources"`
	Children  []stateModule   `json:"child_modules"`
}

// stateResource has a role if it is a kibana_role of this provider, and other if it gives access and is another's.
type stateResource struct {
	role  *StateRole
	other *candidate
}

func (r *stateResource) UnmarshalJSON(text []byte) error {
	var resource struct {
		heading
		// Another provider's resource can have anything in these.
		Values struct {
			Name      any `json:"name"`
			Unmanaged any `json:"unmanaged_privileges"`
		} `json:"values"`
		Sensitive struct {
			Name any `json:"name"`
		} `json:"sensitive_values"`
	}
	if err := json.Unmarshal(text, &resource); err != nil {
		return err
	}
	if _, isOurs := resource.Values.Unmanaged.([]any); isOurs && resource.isRole() {
		name, _ := resource.Values.Name.(string)
		r.role = &StateRole{Identity{resource.Address, name, resource.Sensitive.Name == true}, string(text)}
	} else if resource.isRole() || resource.isOtherAccess() {
		r.other = &candidate{heading: resource.heading, entry: slices.Clone(text)}
	}
	return nil
}

// StateRole is a role that the state has.
type StateRole struct {
	Identity
	// resource is its JSON, which most reviews have no need to decode.
	resource string
}

// Access is what the role grants, as far as the plan knows. One that cannot be decoded is wholly unknown.
func (s StateRole) Access() access.Role {
	var resource struct {
		Values    any `json:"values"`
		Sensitive any `json:"sensitive_values"`
	}
	err := json.Unmarshal([]byte(s.resource), &resource)
	role, roleErr := roleOf(resource.Values, nil)
	if err != nil || roleErr != nil {
		return access.Role{Unknown: []string{""}}
	}
	granted := role.Access()
	granted.Sensitive = sensitivePaths(role, resource.Sensitive)
	return granted
}

func (m stateModule) roles() (roles []StateRole) {
	for _, resource := range m.all() {
		if resource.role != nil {
			roles = append(roles, *resource.role)
		}
	}
	return roles
}

// others gives the resources of other providers.
func (m stateModule) others() (found candidates) {
	for _, resource := range m.all() {
		if resource.other != nil {
			found = append(found, *resource.other)
		}
	}
	return found
}

// all has those of its child modules too.
func (m stateModule) all() []stateResource {
	resources := slices.Clone(m.Resources)
	for _, child := range m.Children {
		resources = append(resources, child.all()...)
	}
	return resources
}

// AllRoles is Roles, and then a Keep for each role that only the state has, as after -target.
func (p *Plan) AllRoles() []Change {
	isListed := map[string]bool{}
	for _, change := range p.Roles {
		isListed[change.Address] = true
	}
	inState := slices.DeleteFunc(slices.Clone(p.State), func(one StateRole) bool { return isListed[one.Address] })
	return slices.Concat(p.Roles, parallel.Map(inState, func(one StateRole) Change {
		granted := one.Access()
		return Change{Identity: one.Identity, Action: Keep, Before: granted, After: granted}
	}))
}

// unchanged is the entry that resource_changes would have for a resource of the state.
func (c candidate) unchanged() (_ candidate, err error) {
	var resource struct {
		Values    any `json:"values"`
		Sensitive any `json:"sensitive_values"`
	}
	if err := json.Unmarshal(c.entry, &resource); err != nil {
		return c, err
	}
	side := node{value: resource.Values, sensitive: resource.Sensitive}
	change := withSides(&tfjson.Change{Actions: tfjson.Actions{tfjson.ActionNoop}}, side, side)
	c.entry, err = json.Marshal(tfjson.ResourceChange{Address: c.Address, Type: c.Type, Change: change})
	return c, err
}
