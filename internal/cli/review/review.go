package review

import (
	"context"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

// Options say what a review has besides the plan.
type Options struct {
	// Connect opens the connection to Kibana. It is nil for a review that is offline.
	Connect func() (*connection.Connection, error)
	// Environment names the Kibana that the plan is for, or is "".
	Environment string
	// Protected is the access of which any gain is at least high, or nil.
	Protected *access.Concern
	// Tenants has, for each field that keeps tenants apart, the index patterns in which it does.
	Tenants map[string][]string
	// Known has the roles and holders from other sources, which the plan outranks.
	Known inventory.Inventory
	// Unmanaged adds the access that no plan shows. OnServer must then have the server's roles.
	Unmanaged bool
	OnServer  []kibana.StoredRole
}

// Plan reviews a plan. It asks Kibana only what the plan's changes call for, and does without if that fails. The failures
// name the server, so a note only says what was left undone.
func Plan(ctx context.Context, plan *planfile.Plan, options Options) (_ *report.Report, failures []error) {
	r := &report.Report{IsPartial: plan.Errored || len(plan.Deferred) > 0, Environment: options.Environment}
	noteGaps(r, plan, options)
	warnOfIdleTenants(r, plan, options)

	drifted, driftByAddress := driftedRoles(plan)
	if options.Unmanaged {
		drifted = withUnmanaged(drifted, plan, options.OnServer)
	}
	s := connect(r, options)
	p := peopleOf(ctx, plan, options, s)
	c := comparer{namesIn(plan), holder.Lens{
		Actions: s.actions(ctx, plan.Roles, drifted, p), Protected: options.Protected, Tenants: tenantsOf(ctx, plan, options, s),
	}}

	drift := parallel.Map(drifted, c.drift)
	for i, d := range drifted {
		// Only -unmanaged finds drift that the plan does not have.
		if driftByAddress[d.Address] == nil && isGivenBack(drift[i]) {
			driftByAddress[d.Address] = &planfile.Drift{Identity: d.Identity, State: d.state, Server: d.server}
		}
	}
	changes := parallel.Map(plan.Roles, func(change planfile.Change) report.Subject {
		return c.change(change, driftByAddress[change.Address])
	})
	r.Subjects = slices.DeleteFunc(slices.Concat(changes, drift), hasNothingToShow)
	if p != nil {
		p.heldBy(r.Subjects)
		r.Subjects = append(r.Subjects, slices.DeleteFunc(slices.Concat(c.holders(p, crossingRoles(r.Subjects))), hasNothingToShow)...)
		p.note(r, plan, c.names)
		p.noteRunAs(r)
	}
	r.Subjects = append(r.Subjects, unjudged(plan.Unjudged)...)

	noteIdlePatterns(r, plan.Roles)
	noteNewAddresses(r, plan.Roles, c.Actions)
	noteLeftovers(r, plan.Roles, c.names)
	c.together(r, plan, options.Known, p)
	if !plan.IsPast {
		noteTakenNames(ctx, r, s, plan.Roles, c.names)
	}
	c.noteSpaces(ctx, r, s, plan)
	noteHiddenFeatures(ctx, r, s, plan, c.names)
	return r, s.failures
}

// comparer has what every comparison of one review needs.
type comparer struct {
	names roleNames
	holder.Lens
}

// hasNothingToShow reports a subject without lines. A role that Terraform does not manage is shown even then.
func hasNothingToShow(one report.Subject) bool {
	return len(one.Gains)+len(one.Losses) == 0 && (!one.IsUnmanaged || one.Kind != report.Role)
}
