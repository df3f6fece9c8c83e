package space

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/kibana"
)

const echoKey = "disabled_features"

// featureEcho is the disabled features of the last write, and Kibana's reply to them. Kibana replaces deprecated ids
// and no route tells by what, so only this pair tells its rewriting from a change on the server.
type featureEcho struct {
	Sent     []string `json:"sent"`
	Answered []string `json:"answered"`
}

// privateState is the part of a resource's state that only the provider sees.
type privateState interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

func newEcho(sent, answered kibana.Space) featureEcho {
	if !kibana.IsClassic(answered.Solution) {
		return featureEcho{}
	}
	return featureEcho{Sent: sent.DisabledFeatures, Answered: answered.DisabledFeatures}
}

// chosenFeatures is the value of disabled_features for a space as read. A list computed from a solution is nobody's
// choice, and must not reach the state, from where ignore_changes would send it back.
func (e featureEcho) chosenFeatures(stored kibana.Space) []string {
	switch {
	case !kibana.IsClassic(stored.Solution):
		return nil
	case kibana.SameFeatures(stored.DisabledFeatures, e.Answered):
		return e.Sent
	}
	return stored.DisabledFeatures
}

// loadEcho gives the empty echo if there is none to read, as after an import. That costs one update at most.
func loadEcho(ctx context.Context, private privateState) featureEcho {
	var echo featureEcho
	if text, diags := private.GetKey(ctx, echoKey); diags.HasError() || json.Unmarshal(text, &echo) != nil {
		return featureEcho{}
	}
	return echo
}

func (e featureEcho) save(ctx context.Context, private privateState) diag.Diagnostics {
	text, _ := json.Marshal(e) // Lists of strings always encode.
	return private.SetKey(ctx, echoKey, text)
}
