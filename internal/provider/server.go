package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// Server is the part of the plugin protocol that the provider serves.
type Server interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
}

// NewServer makes the protocol server. With unlogged set, the calls made for each resource log nothing.
func NewServer(version string, unlogged bool) Server {
	p := New(version).(*kibanaProvider)
	var server Server = shortPath{Server: providerserver.NewProtocol6(p)().(Server), provider: p, stop: &stopper{}}
	server = namedServer{server, p}
	if unlogged {
		return unloggedServer{server}
	}
	return server
}

// unloggedServer gives the framework an empty context. The framework keeps every call's context until the process
// ends, and the SDK's loggers in those come to over 50 KB a role. An interrupt still arrives, through StopProvider.
type unloggedServer struct {
	Server
}

func (s unloggedServer) ValidateResourceConfig(_ context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return s.Server.ValidateResourceConfig(context.Background(), req)
}

func (s unloggedServer) UpgradeResourceState(_ context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return s.Server.UpgradeResourceState(context.Background(), req)
}

func (s unloggedServer) UpgradeResourceIdentity(_ context.Context, req *tfprotov6.UpgradeResourceIdentityRequest) (*tfprotov6.UpgradeResourceIdentityResponse, error) {
	return s.Server.UpgradeResourceIdentity(context.Background(), req)
}

func (s unloggedServer) ReadResource(_ context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	return s.Server.ReadResource(context.Background(), req)
}

func (s unloggedServer) PlanResourceChange(_ context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return s.Server.PlanResourceChange(context.Background(), req)
}

func (s unloggedServer) ApplyResourceChange(_ context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	return s.Server.ApplyResourceChange(context.Background(), req)
}
