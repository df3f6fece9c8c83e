package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/roster"
)

const summaryOrderOnly = "Only the order of entries changes"

// ModifyPlan plans from the configuration alone. The framework's own plan has defaults written over unknown entries.
func (r *roleResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	code, prior := model.Of(req.Config.Raw), model.Of(req.State.Raw)
	if req.Plan.Raw.IsNull() {
		if r.conn != nil {
			r.conn.RoleRoster.Enter(ctx, req, resp, roster.Step{Noun: "role", From: prior.Name()})
		}
		return
	}

	outcome := handedOverOr(ctx, func() Outcome {
		priorMark, _ := req.Private.GetKey(ctx, roster.MarkKey)
		return Plan(ctx, r.conn, r.policy, model.Plan(code, prior), priorMark)
	})
	resp.Plan.Raw = outcome.State.Raw
	resp.Diagnostics.Append(outcome.Diagnostics...)
	if prior.IsNull() {
		noteSuccessor(ctx, resp, outcome.State)
		return
	}
	if outcome.Mark != nil {
		resp.Diagnostics.Append(resp.Private.SetKey(ctx, roster.MarkKey, outcome.Mark)...)
	}
	if outcome.State.Name() != prior.Name() {
		resp.RequiresReplace.Append(path.Root("name"))
	}
}

// Plan makes every check of a role that is kept, changed or created. The connection may be nil.
func Plan(ctx context.Context, conn *connection.Connection, policy preflight.Policy, change model.Change, priorMark []byte) Outcome {
	name := change.Planned.Name()
	outcome := Outcome{State: change.Planned, Same: !change.Writes}
	if conn != nil {
		outcome.Mark, outcome.Diagnostics = conn.RoleRoster.Record(roster.Step{Noun: "role", From: change.Prior.Name(), To: name}, priorMark)
	}

	found := &finding.List{Subject: finding.Role(name)}
	var refusals []rules.Refusal
	if change.Writes {
		// Validation saw the code, but ignore_changes mixes the state into what is written.
		byRules := rules.Inspect(change.Planned)
		found.Diagnostics, refusals = byRules.Diagnostics.Errors(), byRules.Refusals
	}
	if !found.Diagnostics.HasError() && conn != nil {
		preflight.CheckRefusals(ctx, found, conn, refusals)
		preflight.Check(ctx, found, conn, change)
	}
	if !found.Diagnostics.HasError() {
		policy.Check(ctx, found, conn, change)
	}
	checkUnmanaged(found, change.Prior)
	if change.OnlyReorders() {
		found.Warn(change.Planned.Value, summaryOrderOnly, "Role %q lists the same entries as before in another order. "+
			"The update records that order, and changes no access.", name)
	}
	outcome.Diagnostics = append(outcome.Diagnostics, found.Diagnostics...)
	return outcome
}
