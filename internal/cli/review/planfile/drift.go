package planfile

import (
	"errors"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-kibana/internal/access"
)

// Drift is a role that the plan's refresh found changed, or gone.
type Drift struct {
	Identity
	// State is the role as Terraform last saw it, and Server as the refresh found it. Server is the zero Role if IsGone.
	State, Server access.Role
	IsGone        bool
}

func (p *Plan) addDrift(address string, change *tfjson.Change) error {
	state, now, err := rolesOf(change)
	switch {
	case err != nil:
		return err
	case state.IsNull():
		return errors.New("the values of its drift are missing")
	case state.IsNameOnly():
		// It was moved from another provider, and is read for the first time.
		return nil
	}
	d := Drift{Identity: identityOf(address, state.Name(), change), State: state.Access(), Server: now.Access(), IsGone: now.IsNull()}
	d.State.Sensitive = sensitivePaths(state, change.BeforeSensitive, change.AfterSensitive)
	d.Server.Sensitive = sensitivePaths(now, change.BeforeSensitive, change.AfterSensitive)
	p.Drift = append(p.Drift, d)
	return nil
}

// refreshDeletes corrects the Before of a resource that is gone from the code. Terraform gives the role as the state had
// it, but what the delete takes away is the role as it is on the server.
func (p *Plan) refreshDeletes() {
	now := map[Identity]access.Role{}
	for _, drift := range p.Drift {
		now[drift.Identity] = drift.Server
	}
	for i, change := range p.Roles {
		if role, hasDrifted := now[change.Identity]; hasDrifted && change.Action == Delete && !change.IsDeposed && len(change.Before.Sensitive) == 0 {
			p.Roles[i].Before = role
		}
	}
}

// stateModule is the part of prior_state that names its roles. A plan with -refresh-only or -target leaves roles out of
// its changes, and has them only there.
type stateModule struct {
	Resources []struct {
		heading
		// Another provider's resource can have anything in these.
		Values struct {
			Name      any `json:"name"`
			Unmanaged any `json:"unmanaged_privileges"`
		} `json:"values"`
		Sensitive struct {
			Name any `json:"name"`
		} `json:"sensitive_values"`
	} `json:"resources"`
	Children []stateModule `json:"child_modules"`
}

// StateRole is a role that the state has.
type StateRole struct {
	Identity
	Unmanaged []string
}

func (m stateModule) roles() (roles []StateRole) {
	for _, resource := range m.Resources {
		name, _ := resource.Values.Name.(string)
		privileges, isOurs := resource.Values.Unmanaged.([]any)
		if !resource.isRole() || !isOurs {
			continue
		}
		inState := StateRole{Identity: Identity{resource.Address, name, resource.Sensitive.Name == true}}
		for _, privilege := range privileges {
			text, _ := privilege.(string)
			inState.Unmanaged = append(inState.Unmanaged, text)
		}
		roles = append(roles, inState)
	}
	for _, child := range m.Children {
		roles = append(roles, child.roles()...)
	}
	return roles
}
