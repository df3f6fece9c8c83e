package role

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/role/model"
)

// successorKey is where the private state of a planned create holds what the new role grants. Terraform hands that
// private state to the delete of a replacement too, which can so tell itself from a destroy. With create_before_destroy
// it does not, and the create is told nothing of the old role.
const successorKey = "successor"

func noteSuccessor(ctx context.Context, resp *resource.ModifyPlanResponse, planned model.Role) {
	text, err := json.Marshal(planned.Access())
	if err != nil {
		resp.Diagnostics.AddError(summaryUnusable, err.Error())
	}
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, successorKey, text)...)
}

// takeSuccessor also removes it. A failed delete saves its private state, which must not hold up a later destroy.
func takeSuccessor(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) (successor access.Role, found bool) {
	text, _ := req.Private.GetKey(ctx, successorKey)
	if len(text) == 0 {
		return successor, false
	}
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, successorKey, nil)...)
	return successor, json.Unmarshal(text, &successor) == nil
}
