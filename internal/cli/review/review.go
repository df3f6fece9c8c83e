// Package review reports what each role of a plan gains and loses.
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

	roles []role
	notes []note
	// addresses has those at which the plan has a role of each name.
	addresses map[string]map[string]bool
	// partial is set if the plan may leave out changes to roles.
	partial bool
}

// role is one whose access changes.
type role struct {
	Address string          `json:"address"`
	Name    string          `json:"name"`
	Action  planfile.Action `json:"action"`
	Gains   []wording.Line  `json:"gains"`
	Losses  []wording.Line  `json:"losses"`
}

// Connect opens the connection to Kibana. A nil Connect is for a review that is offline.
type Connect func() (*connection.Connection, error)

// Plan reviews a plan. It asks Kibana only what the plan's changes call for, and does without if that fails.
func Plan(ctx context.Context, plan *planfile.Plan, connect Connect) *Report {
	r := &Report{partial: plan.Errored || len(plan.Deferred) > 0}
	r.noteGaps(plan)

	var conn *connection.Connection
	if connect != nil {
		var err error
		if conn, err = connect(); err != nil {
			r.failed(err, "The settings for Kibana cannot be used, so this review was made offline.")
		}
	}
	actions := r.fetchActions(ctx, conn, plan.Roles)
	nameOf := roleNames(plan.Roles)
	r.addresses = map[string]map[string]bool{}
	for _, change := range plan.Roles {
		if r.addresses[change.Name] == nil {
			r.addresses[change.Name] = map[string]bool{}
		}
		r.addresses[change.Name][change.Address] = true
	}
	r.roles = parallel.Map(plan.Roles, func(change planfile.Change) role {
		gains, losses := wording.Change(access.Compare(change.Before, change.After, actions))
		return role{
			Address: change.Address, Name: nameOf(change), Action: change.Action,
			Gains: append([]wording.Line{}, gains...), Losses: append([]wording.Line{}, losses...),
		}
	})
	r.roles = slices.DeleteFunc(r.roles, func(one role) bool {
		return one.Action == planfile.Keep || len(one.Gains)+len(one.Losses) == 0
	})
	r.noteNewAddresses(plan.Roles, actions)
	r.noteSpaces(ctx, conn, plan)
	return r
}

// fetchActions is nil if Kibana privileges are to be compared by name.
func (r *Report) fetchActions(ctx context.Context, conn *connection.Connection, changes []planfile.Change) *kibana.Actions {
	if conn == nil || !slices.ContainsFunc(changes, func(c planfile.Change) bool {
		return c.Action != planfile.Keep && access.KibanaDiffers(c.Before, c.After)
	}) {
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

// roleNames gives what to print for a role's name. One that is sensitive at any address is hidden at all.
func roleNames(changes []planfile.Change) func(planfile.Change) string {
	hidden := map[string]bool{}
	for _, change := range changes {
		hidden[change.Name] = hidden[change.Name] || change.SensitiveName
	}
	return func(change planfile.Change) string {
		switch {
		case change.Name == "":
			return unknown
		case hidden[change.Name]:
			return sensitive
		}
		return change.Name
	}
}

// Fails reports a gain of at least that severity, certain or not. A plan that leaves roles out may hide one.
func (r *Report) Fails(on wording.Severity) bool {
	return r.partial || slices.ContainsFunc(r.roles, func(one role) bool { return len(one.Gains) > 0 && wording.Worst(one.Gains) >= on })
}
