// Package review reports what each role of a plan gains and loses, and what was changed by hand.
package review

import (
	"context"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/review/parallel"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

// These stand for a name, as they do in Terraform's own output.
const (
	sensitive = "(sensitive)"
	unknown   = "(known after apply)"
)

// Report is the review of one plan.
type Report struct {
	// Failures are those of requests to Kibana. They name the server, so a note only says what was left undone.
	Failures []error

	// roles are what the plan changes, and drift what was changed by hand.
	roles, drift []role
	notes        []note
	// addresses has those at which the plan has a role of each name.
	addresses map[string]map[string]bool
	// hidden has the role names that are sensitive at any address.
	hidden map[string]bool
	// partial is set if the plan may leave out changes to roles.
	partial     bool
	hasApproval bool
}

// Options say what a review has besides the plan.
type Options struct {
	// Connect opens the connection to Kibana. It is nil for a review that is offline.
	Connect func() (*connection.Connection, error)
	// Unmanaged adds the access that no plan shows. OnServer must then have the server's roles.
	Unmanaged bool
	OnServer  []kibana.StoredRole
}

// Plan reviews a plan. It asks Kibana only what the plan's changes call for, and does without if that fails.
func Plan(ctx context.Context, plan *planfile.Plan, options Options) *Report {
	r := &Report{partial: plan.Errored || len(plan.Deferred) > 0}
	r.learnNames(plan)
	r.noteGaps(plan)

	var conn *connection.Connection
	if options.Connect != nil {
		var err error
		if conn, err = options.Connect(); err != nil {
			r.failed(err, "The settings for Kibana cannot be used, so this review was made offline.")
		}
	}
	actions := r.fetchActions(ctx, conn, plan)

	handMade, drifted := changesByHand(plan)
	if options.Unmanaged {
		handMade = withUnmanaged(handMade, plan, options.OnServer)
	}
	r.roles = withChanges(parallel.Map(plan.Roles, func(change planfile.Change) role {
		return r.reviewChange(change, drifted[change.Address], actions)
	}))
	r.drift = withChanges(parallel.Map(handMade, func(h byHand) role { return h.review(r.nameOf(h.Identity), actions) }))

	r.noteNewAddresses(plan.Roles, actions)
	r.noteLeftovers(plan.Roles)
	r.noteImports(plan.Roles)
	r.noteTakenNames(ctx, conn, plan.Roles, options)
	r.noteSpaces(ctx, conn, plan)
	return r
}

// reviewChange takes the zero Drift for a role that has none.
func (r *Report) reviewChange(change planfile.Change, drift planfile.Drift, actions *kibana.Actions) role {
	one := role{Address: change.Address, Name: r.nameOf(change.Identity), Action: change.Action}
	if change.Action == planfile.Keep {
		return one
	}
	gains, losses := access.Compare(change.Before, change.After, actions)
	var givenBack access.Differences
	if drift.Address != "" && change.Action != planfile.Delete {
		// A new name or address is shown with all of its access, but only what the role lacks now can be given back.
		var others access.Differences
		if others, givenBack = access.Excess(drift.State, change.After, drift.Now, actions); change.Name == drift.Name && change.Address == drift.Address {
			gains = others
		}
	}
	one.Gains = worstFirst(one.identified(wording.GivenBack(givenBack)), one.identified(wording.Identified(gains)))
	one.Losses = plain(wording.Losses(losses))
	return one
}

// withChanges keeps a role that was made by hand even if it grants nothing yet.
func withChanges(roles []role) []role {
	return slices.DeleteFunc(roles, func(one role) bool { return len(one.Gains)+len(one.Losses) == 0 && one.Address != "" })
}

// fetchActions is nil if Kibana privileges are to be compared by name.
func (r *Report) fetchActions(ctx context.Context, conn *connection.Connection, plan *planfile.Plan) *kibana.Actions {
	if conn == nil {
		return nil
	}
	inPlan := slices.ContainsFunc(plan.Roles, func(c planfile.Change) bool { return access.KibanaDiffers(c.Before, c.After) })
	inDrift := slices.ContainsFunc(plan.Drift, func(d planfile.Drift) bool { return access.KibanaDiffers(d.State, d.Now) })
	if !inPlan && !inDrift {
		return nil
	}
	actions, err := conn.Actions(ctx)
	if err != nil {
		r.failed(err, "Kibana's list of privileges could not be read, so Kibana privileges are compared by name.")
		return nil
	}
	return actions
}

func (r *Report) failed(err error, consequence string) {
	r.Failures = append(r.Failures, err)
	r.note(consequence)
}

func (r *Report) learnNames(plan *planfile.Plan) {
	r.addresses, r.hidden = map[string]map[string]bool{}, map[string]bool{}
	learn := func(id planfile.Identity) {
		if r.addresses[id.Name] == nil {
			r.addresses[id.Name] = map[string]bool{}
		}
		r.addresses[id.Name][id.Address], r.hidden[id.Name] = true, r.hidden[id.Name] || id.SensitiveName
	}
	for _, change := range plan.Roles {
		learn(change.Identity)
	}
	for _, drift := range plan.Drift {
		learn(drift.Identity)
	}
	for _, held := range plan.State {
		learn(held.Identity)
	}
}

// nameOf gives what to print for a role's name.
func (r *Report) nameOf(id planfile.Identity) string {
	switch {
	case id.Name == "":
		return unknown
	case r.hidden[id.Name]:
		return sensitive
	}
	return id.Name
}

// Fails reports a gain of at least that severity that is not approved, certain or not. A plan that leaves roles out may
// hide one.
func (r *Report) Fails(on wording.Severity) bool {
	return r.partial || slices.ContainsFunc(r.unapproved(), func(gain line) bool { return gain.Severity >= on })
}
