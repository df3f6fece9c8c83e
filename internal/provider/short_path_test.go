package provider

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"pgregory.net/rapid"

	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/memory"
)

// countedServer counts the calls that reach the framework.
type countedServer struct {
	Server
	calls map[string]int
}

func (s countedServer) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	s.calls["validate"]++
	return s.Server.ValidateResourceConfig(ctx, req)
}

func (s countedServer) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	s.calls["upgrade"]++
	return s.Server.UpgradeResourceState(ctx, req)
}

func (s countedServer) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	s.calls["read"]++
	return s.Server.ReadResource(ctx, req)
}

func (s countedServer) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	s.calls["plan"]++
	return s.Server.PlanResourceChange(ctx, req)
}

// route is a provider with or without the short path.
type route struct {
	short bool
	calls map[string]int
}

func (r route) configure(t *testing.T, url string, arguments map[string]any, canDefer bool) Server {
	t.Helper()
	p := &kibanaProvider{version: "test"}
	var server Server = countedServer{providerserver.NewProtocol6(p)().(Server), r.calls}
	if r.short {
		server = shortPath{Server: server, provider: p, stop: &stopper{}}
	}
	all := map[string]any{"endpoint": url, "username": kibanasim.Username, "password": kibanasim.Password, "key_check": "off"}
	for name, value := range arguments {
		all[name] = value
	}
	schemas := must(server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	for _, d := range must(server.ConfigureProvider(t.Context(), &tfprotov6.ConfigureProviderRequest{
		Config:             wire(roleconfig.Value(t, schemas.Provider.ValueType(), all)),
		ClientCapabilities: &tfprotov6.ConfigureProviderClientCapabilities{DeferralAllowed: canDefer},
	})).Diagnostics {
		t.Fatalf("%s: %s", d.Summary, d.Detail)
	}
	return server
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wire(raw tftypes.Value) *tfprotov6.DynamicValue {
	return new(must(tfprotov6.NewDynamicValue(raw.Type(), raw)))
}

// transcript holds every response of a run.
type transcript struct {
	Validated []*tfprotov6.ValidateResourceConfigResponse
	Upgraded  []*tfprotov6.UpgradeResourceStateResponse
	Read      []*tfprotov6.ReadResourceResponse
	Planned   []*tfprotov6.PlanResourceChangeResponse
	Requests  []string
}

// play makes the calls that Terraform makes for a resource, each with what the last one gave.
func (log *transcript) play(ctx context.Context, s Server, r resourceCase) {
	const typeName = model.TypeName
	config := wire(r.code.Raw)
	log.Validated = append(log.Validated, must(s.ValidateResourceConfig(ctx, &tfprotov6.ValidateResourceConfigRequest{TypeName: typeName, Config: config})))
	upgraded := must(s.UpgradeResourceState(ctx, &tfprotov6.UpgradeResourceStateRequest{TypeName: typeName, Version: r.version, RawState: &tfprotov6.RawState{JSON: r.state}}))
	log.Upgraded = append(log.Upgraded, upgraded)
	if upgraded.UpgradedState == nil {
		return
	}

	request := &tfprotov6.PlanResourceChangeRequest{
		TypeName: typeName, Config: config, ProposedNewState: config,
		PriorState: upgraded.UpgradedState, PriorIdentity: r.identity, PriorPrivate: r.private,
	}
	if r.refreshes {
		read := must(s.ReadResource(ctx, &tfprotov6.ReadResourceRequest{TypeName: typeName, CurrentState: upgraded.UpgradedState, CurrentIdentity: r.identity, Private: r.private}))
		log.Read = append(log.Read, read)
		if read.NewState == nil {
			return
		}
		request.PriorState, request.PriorPrivate = read.NewState, read.Private
		if r.identity != nil {
			request.PriorIdentity = read.NewIdentity
		}
	}
	planned := must(s.PlanResourceChange(ctx, request))
	log.Planned = append(log.Planned, planned)
	if r.replaces && !r.code.IsNull() {
		request.PriorState, request.PriorIdentity, request.PriorPrivate = wire(model.Shape.Null()), nil, planned.PlannedPrivate
		log.Planned = append(log.Planned, must(s.PlanResourceChange(ctx, request)))
	}
}

// withFixedMark replaces the run's own mark, which is random.
func withFixedMark(private []byte) []byte {
	var values map[string][]byte
	if json.Unmarshal(private, &values) != nil || !strings.HasPrefix(string(values[memory.RunIDKey]), `"`) {
		return private
	}
	values[memory.RunIDKey] = []byte(`"this run"`)
	return must(json.Marshal(values))
}

var alike = cmp.Options{
	cmp.Comparer((*tftypes.AttributePath).Equal),
	// One value has many encodings, since a map's keys come in any order.
	cmp.Comparer(func(a, b tfprotov6.DynamicValue) bool {
		x, errX := a.Unmarshal(model.Shape.Type)
		y, errY := b.Unmarshal(model.Shape.Type)
		return slices.Equal(a.MsgPack, b.MsgPack) || (errX == nil && errY == nil && x.String() == y.String())
	}),
	// The protocol cannot tell an empty list from none.
	cmp.FilterValues(func(a, b []*tfprotov6.Diagnostic) bool { return len(a)+len(b) == 0 }, cmp.Ignore()),
	cmp.FilterValues(func(a, b []*tftypes.AttributePath) bool { return len(a)+len(b) == 0 }, cmp.Ignore()),
}

func TestShortPathAnswersAsTheFrameworkDoes(t *testing.T) {
	t.Parallel()
	var sim *kibanasim.Server
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { sim.ServeHTTP(w, r) }))
	t.Cleanup(server.Close)
	long, short := route{calls: map[string]int{}}, route{short: true, calls: map[string]int{}}

	rapid.Check(t, func(rt *rapid.T) {
		sim = kibanasim.New(kibanasim.Config{})
		arguments := rapid.SampledFrom([]map[string]any{
			nil, nil, {"privilege_check": "off"}, {"access_summary": false}, {"endpoint": "?"},
			{"max_access": "{}"}, {"max_access": `{"indices": [{"names": ["*"], "privileges": ["all"]}]}`},
		}).Draw(rt, "provider")
		canDefer := rapid.Bool().Draw(rt, "deferral")
		var resources []resourceCase
		for range rapid.IntRange(1, 4).Draw(rt, "resources") {
			resources = append(resources, drawResource(rt, sim))
		}

		var logs [2]transcript
		for i, r := range []route{long, short} {
			sim.ClearRequests()
			s := r.configure(t, server.URL, arguments, canDefer)
			for _, resource := range resources {
				logs[i].play(t.Context(), s, resource)
			}
			for _, planned := range logs[i].Planned {
				planned.PlannedPrivate = withFixedMark(planned.PlannedPrivate)
			}
			for _, request := range sim.Requests() {
				logs[i].Requests = append(logs[i].Requests, fmt.Sprint(request.Method, request.Path, request.Query))
			}
			// Some are made at the same time.
			slices.Sort(logs[i].Requests)
		}
		if diff := cmp.Diff(logs[0], logs[1], alike); diff != "" {
			rt.Fatalf("(-framework +short path):\n%s", diff)
		}
	})

	for _, call := range []string{"validate", "upgrade", "read", "plan"} {
		if all, passed := long.calls[call], short.calls[call]; passed < all/20 || passed > all*19/20 {
			t.Errorf("%s: %d of %d calls reached the framework, so one of the paths was hardly tried", call, passed, all)
		}
	}
}

func TestStopEndsAWaitOnBothPaths(t *testing.T) {
	t.Parallel()
	code := roleconfig.Of(t, `{"kibana": [{"spaces": ["a"], "feature": {"dev_tools": ["read"]}}]}`)
	state := wire(model.Plan(code, model.Of(model.Shape.Null())).Planned.Raw)
	for _, short := range []bool{false, true} {
		var s Server
		stopping := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			must(s.StopProvider(r.Context(), &tfprotov6.StopProviderRequest{}))
			<-r.Context().Done()
		}))
		t.Cleanup(stopping.Close)
		s = route{short, map[string]int{}}.configure(t, stopping.URL, nil, false)

		read := must(s.ReadResource(t.Context(), &tfprotov6.ReadResourceRequest{TypeName: model.TypeName, CurrentState: state}))
		planned := must(s.PlanResourceChange(t.Context(), &tfprotov6.PlanResourceChangeRequest{
			TypeName: model.TypeName, Config: wire(code.Raw), ProposedNewState: state, PriorState: state,
		}))
		for _, got := range [][]*tfprotov6.Diagnostic{read.Diagnostics, planned.Diagnostics} {
			if len(got) != 1 || !strings.Contains(got[0].Detail, "context canceled") {
				t.Errorf("short = %t: got %s", short, roleconfig.JSON(t, got))
			}
		}
	}
}
