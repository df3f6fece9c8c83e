package acctest

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-kibana/internal/provider"
)

// accessSummary matches the warnings that nearly every update or rename gives, and that a test of anything else passes over.
var accessSummary = regexp.MustCompile(`^Role ".*" (gains access( \((high|critical)\))?|loses access|is renamed)( on \S+)?$`)

// IsAccessSummary reports the summary of such a warning.
func IsAccessSummary(summary string) bool {
	return accessSummary.MatchString(summary)
}

// hasSummary lets want leave out the role or space and the server that a warning's summary ends with.
func hasSummary(got, want string) bool {
	return got == want || strings.HasPrefix(got, want+" (") || strings.HasPrefix(got, want+" on ")
}

// warningLog maps the summary of each warning that the provider gave to a detail of it.
type warningLog struct {
	mu      sync.Mutex
	details map[string]string
}

func (l *warningLog) add(diagnostics []*tfprotov6.Diagnostic) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, d := range diagnostics {
		if d.Severity != tfprotov6.DiagnosticSeverityWarning {
			continue
		}
		if l.details == nil {
			l.details = map[string]string{}
		}
		l.details[d.Summary] = d.Detail
	}
}

func (l *warningLog) check(wanted []string) (err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	missing := slices.Clone(wanted)
	for summary, detail := range l.details {
		matches := func(want string) bool { return hasSummary(summary, want) }
		missing = slices.DeleteFunc(missing, matches)
		if !slices.ContainsFunc(wanted, matches) && !accessSummary.MatchString(summary) {
			err = errors.Join(err, fmt.Errorf("got a warning that RunSteps was not told of: %s: %s", summary, detail))
		}
	}
	if len(missing) > 0 {
		err = errors.Join(err, fmt.Errorf("the provider never gave the warnings %q", missing))
	}
	return err
}

// watchedServer logs warnings, which terraform-plugin-testing cannot see. The framework always gives a response.
type watchedServer struct {
	provider.Server
	log *warningLog
}

func (s watchedServer) ValidateProviderConfig(ctx context.Context, req *tfprotov6.ValidateProviderConfigRequest) (*tfprotov6.ValidateProviderConfigResponse, error) {
	resp, err := s.Server.ValidateProviderConfig(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ConfigureProvider(ctx context.Context, req *tfprotov6.ConfigureProviderRequest) (*tfprotov6.ConfigureProviderResponse, error) {
	resp, err := s.Server.ConfigureProvider(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	resp, err := s.Server.ValidateResourceConfig(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	resp, err := s.Server.UpgradeResourceState(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	resp, err := s.Server.ReadResource(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	resp, err := s.Server.PlanResourceChange(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	resp, err := s.Server.ApplyResourceChange(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ImportResourceState(ctx context.Context, req *tfprotov6.ImportResourceStateRequest) (*tfprotov6.ImportResourceStateResponse, error) {
	resp, err := s.Server.ImportResourceState(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) MoveResourceState(ctx context.Context, req *tfprotov6.MoveResourceStateRequest) (*tfprotov6.MoveResourceStateResponse, error) {
	resp, err := s.Server.MoveResourceState(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ValidateDataResourceConfig(ctx context.Context, req *tfprotov6.ValidateDataResourceConfigRequest) (*tfprotov6.ValidateDataResourceConfigResponse, error) {
	resp, err := s.Server.ValidateDataResourceConfig(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}

func (s watchedServer) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	resp, err := s.Server.ReadDataSource(ctx, req)
	s.log.add(resp.Diagnostics)
	return resp, err
}
