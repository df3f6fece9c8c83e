package provider

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-kibana/internal/role"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/tf/memory"
	"terraform-provider-kibana/internal/tf/shape"
)

// shortPath answers for a role that needs nothing done, which spares the framework's many walks over its value. It
// asks the resource's own functions, may only say "nothing to do", and leaves all else to the framework.
type shortPath struct {
	Server
	provider *kibanaProvider
	stop     *stopper
}

func (s shortPath) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	// The framework has the errors for a missing name, and for a value that only the provider may set.
	setsReadOnly := func(v shape.Value) bool { return v.Shape.ReadOnly && !v.IsNull() }
	if code, ok := knownRole(req.TypeName, req.Config); ok && !slices.ContainsFunc(code.Parts(), setsReadOnly) && len(rules.Check(code)) == 0 {
		return &tfprotov6.ValidateResourceConfigResponse{}, nil
	}
	return s.Server.ValidateResourceConfig(ctx, req)
}

func (s shortPath) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	if req.TypeName == model.TypeName && req.Version == model.Schema.Version && req.RawState != nil {
		if raw, err := req.RawState.Unmarshal(model.Shape.Type); err == nil {
			if state, err := tfprotov6.NewDynamicValue(model.Shape.Type, raw); err == nil {
				return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: &state}, nil
			}
		}
	}
	return s.Server.UpgradeResourceState(ctx, req)
}

func (s shortPath) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	prior, ok := knownRole(req.TypeName, req.CurrentState)
	if !ok || s.provider.conn == nil || !holdsOnlyRunID(req.Private) {
		return s.Server.ReadResource(ctx, req)
	}
	identity, err := role.Identity(prior.Name())
	if err != nil || (req.CurrentIdentity != nil && !sameBytes(req.CurrentIdentity.IdentityData, identity.IdentityData)) {
		return s.Server.ReadResource(ctx, req)
	}

	ctx, release := s.stop.watch(ctx)
	defer release()
	if result := role.Refresh(ctx, s.provider.conn, prior); !result.IsIdle() {
		return s.Server.ReadResource(result.HandOver(ctx), req)
	}
	return &tfprotov6.ReadResourceResponse{NewState: req.CurrentState, NewIdentity: identity, Private: req.Private}, nil
}

func (s shortPath) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	code, isCode := knownRole(req.TypeName, req.Config)
	prior, isPrior := knownRole(req.TypeName, req.PriorState)
	if !isCode || !isPrior || s.provider.conn == nil || !holdsOnlyRunID(req.PriorPrivate) {
		return s.Server.PlanResourceChange(ctx, req)
	}
	change := model.Plan(code, prior)
	identity, err := role.PlannedIdentity(req.PriorIdentity)
	if change.Writes || err != nil {
		return s.Server.PlanResourceChange(ctx, req)
	}

	ctx, release := s.stop.watch(ctx)
	defer release()
	result := role.Plan(ctx, s.provider.conn, s.provider.checker, change, runIDIn(req.PriorPrivate))
	if !result.IsIdle() {
		return s.Server.PlanResourceChange(result.HandOver(ctx), req)
	}
	return &tfprotov6.PlanResourceChangeResponse{PlannedState: req.PriorState, PlannedIdentity: identity, PlannedPrivate: privateWith(result.RunID)}, nil
}

func (s shortPath) StopProvider(ctx context.Context, req *tfprotov6.StopProviderRequest) (*tfprotov6.StopProviderResponse, error) {
	s.stop.all()
	return s.Server.StopProvider(ctx, req)
}

// knownRole decodes a role that has a name, and nothing unknown.
func knownRole(typeName string, value *tfprotov6.DynamicValue) (model.Role, bool) {
	if typeName != model.TypeName || value == nil {
		return model.Role{}, false
	}
	raw, err := value.Unmarshal(model.Shape.Type)
	return model.Of(raw), err == nil && raw.IsFullyKnown() && model.Of(raw).Name() != ""
}

func sameBytes(a, b *tfprotov6.DynamicValue) bool {
	return a != nil && bytes.Equal(a.MsgPack, b.MsgPack)
}

// privateWith is the framework's encoding of a private state that holds a run's id.
func privateWith(runID []byte) []byte {
	private, _ := json.Marshal(map[string][]byte{memory.RunIDKey: runID}) // Bytes always encode.
	return private
}

// runIDIn is nil for a private state that has no run's id, or cannot be read.
func runIDIn(private []byte) []byte {
	var values map[string][]byte
	if json.Unmarshal(private, &values) != nil {
		return nil
	}
	return values[memory.RunIDKey]
}

// holdsOnlyRunID is false for private state that the framework has a use for, such as its note of an import.
func holdsOnlyRunID(private []byte) bool {
	runID := runIDIn(private)
	return len(private) == 0 || (json.Valid(runID) && bytes.Equal(private, privateWith(runID)))
}
