package role

import (
	"context"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/role/model"
)

// Result is what the refresh or the plan of one role comes to.
type Result struct {
	// State is null if the role is gone.
	State model.Role
	// Same is set if State is the prior state.
	Same bool
	// RunID belongs in the planned private state, under memory.RunIDKey.
	RunID       []byte
	Diagnostics diag.Diagnostics
}

// IsIdle reports that there is nothing to do, and nothing to say.
func (o Result) IsIdle() bool {
	return o.Same && len(o.Diagnostics) == 0
}

type handedOverKey struct{}

// HandOver gives the result to the resource's method that the context reaches, so that no request is made twice.
func (o Result) HandOver(ctx context.Context) context.Context {
	slot := new(atomic.Pointer[Result])
	slot.Store(&o)
	return context.WithValue(ctx, handedOverKey{}, slot)
}

// handedOverOr gives the result that was handed over, or else does the work. It takes the result out of the context,
// since the framework keeps every context until the process ends.
func handedOverOr(ctx context.Context, work func() Result) Result {
	if slot, ok := ctx.Value(handedOverKey{}).(*atomic.Pointer[Result]); ok {
		return *slot.Swap(nil)
	}
	return work()
}

var identityType = identityKey.Schema().Type().TerraformType(context.Background())

// Identity is the identity that a refresh gives a role, as the protocol carries it.
func Identity(name string) (*tfprotov6.ResourceIdentityData, error) {
	return encodeIdentity(tftypes.NewValue(identityType, map[string]tftypes.Value{identityKey.Name: tftypes.NewValue(tftypes.String, name)}))
}

// PlannedIdentity is the identity that a plan gives a role: the prior one, or null from a CLI that has none.
func PlannedIdentity(prior *tfprotov6.ResourceIdentityData) (*tfprotov6.ResourceIdentityData, error) {
	if prior == nil || prior.IdentityData == nil {
		return encodeIdentity(tftypes.NewValue(identityType, nil))
	}
	_, err := prior.IdentityData.Unmarshal(identityType)
	return prior, err
}

func encodeIdentity(identity tftypes.Value) (*tfprotov6.ResourceIdentityData, error) {
	data, err := tfprotov6.NewDynamicValue(identityType, identity)
	return &tfprotov6.ResourceIdentityData{IdentityData: &data}, err
}
