package memory

import (
	"bytes"
	"context"
	"crypto/rand"
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
)

// RunIDKey is where a resource's private state holds the id of the run that last planned it.
const RunIDKey = "planned"

// Change is what the plan of one resource does to a name.
type Change struct {
	// Noun is "role" or "space".
	Noun string
	// From is the name in the state and To the planned one. Each is "" if there is none, or it is not known.
	From, To string
	// Protected is set if the state forbids deleting the object.
	Protected bool
}

// RecordPlan notes a resource's plan. Plans come in any order, so the later of two that conflict gets the diagnostic.
//
// The second plan of a replacement must not count as another resource. Terraform hands it the private state of the first
// plan, so the caller puts runID, which is JSON, into the planned private state under RunIDKey, and passes what the prior
// private state has there as priorRunID.
func (m *ByName[T]) RecordPlan(change Change, priorRunID []byte) (runID []byte, diags diag.Diagnostics) {
	runID = m.currentRunID()
	switch {
	case bytes.Equal(priorRunID, runID):
	case change.From == change.To:
		kept := m.addPlans(change.To, plans{kept: 1, guarded: change.Protected})
		diags.Append(kept.conflict(change.Noun, change.To))
	default:
		deleted := m.addPlans(change.From, plans{deleted: true})
		created := m.addPlans(change.To, plans{created: 1})
		diags.Append(deleted.conflict(change.Noun, change.From), created.conflict(change.Noun, change.To))
	}
	return runID, diags
}

// ModifyPlan is RecordPlan for a resource's method of that name, and takes care of the private state.
func (m *ByName[T]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, change Change) {
	priorRunID, _ := req.Private.GetKey(ctx, RunIDKey)
	runID, conflicts := m.RecordPlan(change, priorRunID)
	resp.Diagnostics.Append(conflicts...)
	// Only what is in the state can be replaced.
	if !req.State.Raw.IsNull() {
		resp.Diagnostics.Append(resp.Private.SetKey(ctx, RunIDKey, runID)...)
	}
}

// RecordImport notes that this run imports the object. Its plan cannot tell, since it then looks like any other in the state.
func (m *ByName[T]) RecordImport(name string) {
	m.addPlans(name, plans{guarded: true})
}

// IsDeleted reports a name that a resource which has been planned gives up.
func (m *ByName[T]) IsDeleted(name string) bool {
	return m.addPlans(name, plans{}).deleted
}

// currentRunID is random, since an update saves it in the state, where a later run must not take it for its own.
func (m *ByName[T]) currentRunID() []byte {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.runID == nil {
		m.runID = strconv.AppendQuote(nil, rand.Text())
	}
	return m.runID
}

// addPlans gives all that is planned for the name so far.
func (m *ByName[T]) addPlans(name string, more plans) plans {
	if name == "" {
		return plans{}
	}
	return m.update(name, func(r *record[T]) { r.plans = r.plans.and(more) }).plans
}
