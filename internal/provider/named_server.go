package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// namedServer ends the summary of each warning with the Kibana that it is about. Terraform folds warnings with equal
// summaries into one, and staging and production have the same roles and spaces.
type namedServer struct {
	Server
	provider *kibanaProvider
}

func (s namedServer) nameServer(diagnostics []*tfprotov6.Diagnostic) {
	for _, d := range diagnostics {
		if d.Severity == tfprotov6.DiagnosticSeverityWarning && s.provider.conn != nil {
			d.Summary += " on " + s.provider.conn.Server
		}
	}
}

func (s namedServer) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	resp, err := s.Server.ReadResource(ctx, req)
	if resp != nil {
		s.nameServer(resp.Diagnostics)
	}
	return resp, err
}

func (s namedServer) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	resp, err := s.Server.PlanResourceChange(ctx, req)
	if resp != nil {
		s.nameServer(resp.Diagnostics)
	}
	return resp, err
}

func (s namedServer) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	resp, err := s.Server.ApplyResourceChange(ctx, req)
	if resp != nil {
		s.nameServer(resp.Diagnostics)
	}
	return resp, err
}

func (s namedServer) ImportResourceState(ctx context.Context, req *tfprotov6.ImportResourceStateRequest) (*tfprotov6.ImportResourceStateResponse, error) {
	resp, err := s.Server.ImportResourceState(ctx, req)
	if resp != nil {
		s.nameServer(resp.Diagnostics)
	}
	return resp, err
}

func (s namedServer) MoveResourceState(ctx context.Context, req *tfprotov6.MoveResourceStateRequest) (*tfprotov6.MoveResourceStateResponse, error) {
	resp, err := s.Server.MoveResourceState(ctx, req)
	if resp != nil {
		s.nameServer(resp.Diagnostics)
	}
	return resp, err
}

func (s namedServer) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	resp, err := s.Server.ReadDataSource(ctx, req)
	if resp != nil {
		s.nameServer(resp.Diagnostics)
	}
	return resp, err
}
