package role

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/access"
)

// successorKey is where the private state of a planned create holds what the new role grants. Terraform hands that
// private state to the delete of a replacement too, which can so tell itself from a destroy. With create_before_destroy
// it does not, and the create is told nothing of the old role.
const successorKey = "successor"

// successor is the role that a replacement creates.
type successor struct {
	access.Role
	// Name is "" if it is not known until apply.
	Name string
	// IsNameFreed is set if a resource that was planned earlier deletes the role of that name.
	IsNameFreed bool
}

func noteSuccessor(ctx context.Context, resp *resource.ModifyPlanResponse, next successor) {
	text, err := json.Marshal(next)
	if err != nil {
		resp.Diagnostics.AddError(summaryUnusable, err.Error())
	}
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, successorKey, text)...)
}

// takeSuccessor also removes it. A failed delete saves its private state, which must not hold up a later destroy.
func takeSuccessor(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) (next successor, found bool) {
	text, _ := req.Private.GetKey(ctx, successorKey)
	if len(text) == 0 {
		return next, false
	}
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, successorKey, nil)...)
	err := json.Unmarshal(text, &next)
	return next, err == nil
}
