//go:build unix

package main

import (
	"context"
	"os"
	"runtime/debug"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-kibana/internal/provider"
)

// echoVariable makes this program the baseline.
const echoVariable = "BENCH_ECHO"

// echoServer is the baseline: a provider with our schema that checks nothing, asks no server and finds no change.
// What its plan takes, no provider can save.
type echoServer struct {
	provider.Server
}

// serveEcho sets the garbage collector and the logs as the provider sets its own. It does so in this process, since
// Terraform heeds GOGC too, and would be faster for the baseline alone.
func serveEcho() error {
	debug.SetGCPercent(400)
	for _, name := range []string{"TF_LOG_SDK", "TF_LOG_SDK_PROTO", "TF_LOG_SDK_FRAMEWORK", "TF_LOG_PROVIDER_KIBANA"} {
		if err := os.Setenv(name, "off"); err != nil {
			return err
		}
	}
	return tf6server.Serve(provider.Address, func() tfprotov6.ProviderServer { return echoServer{provider.NewServer("echo", true)} })
}

func baseline(self string) variant {
	return variant{name: "baseline", env: map[string]string{providerVariable: self, echoVariable: "1"}}
}

func (echoServer) ConfigureProvider(context.Context, *tfprotov6.ConfigureProviderRequest) (*tfprotov6.ConfigureProviderResponse, error) {
	return &tfprotov6.ConfigureProviderResponse{}, nil
}

func (echoServer) ValidateResourceConfig(context.Context, *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return &tfprotov6.ValidateResourceConfigResponse{}, nil
}

func (echoServer) UpgradeResourceState(_ context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: &tfprotov6.DynamicValue{JSON: req.RawState.JSON}}, nil
}

func (echoServer) ReadResource(_ context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	return &tfprotov6.ReadResourceResponse{NewState: req.CurrentState, NewIdentity: req.CurrentIdentity, Private: req.Private}, nil
}

func (echoServer) PlanResourceChange(_ context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return &tfprotov6.PlanResourceChangeResponse{PlannedState: req.PriorState, PlannedIdentity: req.PriorIdentity, PlannedPrivate: req.PriorPrivate}, nil
}
