package role_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/role/model"
)

// protocolServer plans roles without a CLI.
type protocolServer struct {
	acctest.Protocol
	schemas *tfprotov6.GetProviderSchemaResponse
	t       *testing.T
}

func unconfiguredServer(t *testing.T) protocolServer {
	t.Helper()
	protocol, schemas := acctest.NewProtocol(t)
	return protocolServer{Protocol: protocol, schemas: schemas, t: t}
}

func newProtocolServer(t *testing.T, backend *acctest.Backend) protocolServer {
	t.Helper()
	s := unconfiguredServer(t)
	s.Connect(backend)
	return s
}

// must is for errors of the protocol itself, which the framework never returns.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wire(raw tftypes.Value) *tfprotov6.DynamicValue {
	return new(must(tfprotov6.NewDynamicValue(raw.Type(), raw)))
}

func unwire(value *tfprotov6.DynamicValue) model.Role {
	return model.Of(must(value.Unmarshal(model.Shape.Type)))
}

func identityName(identity *tfprotov6.ResourceIdentityData) string {
	return acctest.Member(identity.IdentityData, acctest.IdentityType("name"), "name")
}

func (s protocolServer) plan(code model.Role, prior tftypes.Value) *tfprotov6.PlanResourceChangeResponse {
	config := code.With("id", model.Shape.Member("id").Null()).With("unmanaged_privileges", model.Shape.Member("unmanaged_privileges").Null()).Raw
	validated := must(s.ValidateResourceConfig(s.t.Context(), &tfprotov6.ValidateResourceConfigRequest{TypeName: model.TypeName, Config: wire(config)}))
	if len(validated.Diagnostics) > 0 {
		return &tfprotov6.PlanResourceChangeResponse{Diagnostics: validated.Diagnostics, PlannedState: wire(config)}
	}
	return must(s.PlanResourceChange(s.t.Context(), &tfprotov6.PlanResourceChangeRequest{
		TypeName: model.TypeName, Config: wire(config), ProposedNewState: wire(config), PriorState: wire(prior),
	}))
}

func (s protocolServer) planCreate(code model.Role) (model.Role, []*tfprotov6.Diagnostic) {
	resp := s.plan(code, model.Shape.Null())
	return unwire(resp.PlannedState), slices.DeleteFunc(resp.Diagnostics, func(d *tfprotov6.Diagnostic) bool { return acctest.IsAccessSummary(d.Summary) })
}

func TestIdentity(t *testing.T) {
	t.Parallel()
	backend := acctest.NewBackend(t)
	s, name := newProtocolServer(t, backend), backend.UniqueName(t, " a/b")

	state := model.Shape.Null()
	for _, label := range []string{"created", "updated"} {
		code := roleconfig.Of(t, roleconfig.JSON(t, map[string]string{"name": name, "metadata": `{"label":"` + label + `"}`}))
		applied := must(s.ApplyResourceChange(t.Context(), &tfprotov6.ApplyResourceChangeRequest{
			TypeName: model.TypeName, Config: wire(code.Raw), PriorState: wire(state), PlannedState: s.plan(code, state).PlannedState,
		}))
		s.WantQuiet(applied.Diagnostics)
		state = unwire(applied.NewState).Raw
		if identityName(applied.NewIdentity) != name {
			t.Errorf("%s: got the identity %q", label, identityName(applied.NewIdentity))
		}
	}
	if got := identityName(s.Refresh(model.TypeName, wire(state), nil).NewIdentity); got != name {
		t.Errorf("a state without an identity got %q", got)
	}

	resp := s.ImportByIdentity(model.TypeName, "name", name)
	s.WantQuiet(resp.Diagnostics)
	read := s.Refresh(model.TypeName, resp.ImportedResources[0].State, resp.ImportedResources[0].Identity)
	if got := unwire(read.NewState); !got.Raw.Equal(state) || identityName(read.NewIdentity) != name {
		t.Errorf("imported %v, want %v", got.Raw, state)
	}
}

func TestListResource(t *testing.T) {
	t.Parallel()
	backend := acctest.NewBackend(t)
	s := newProtocolServer(t, backend)
	names := []string{backend.UniqueName(t, ""), backend.UniqueName(t, "")}
	slices.Sort(names)
	for _, name := range names {
		backend.PutRole(t, name, backend.Supported(t, everything))
	}
	pattern := "^(" + strings.Join(names, "|") + "|superuser)$"

	for _, test := range []struct {
		config       map[string]any
		withResource bool
		want         []string
	}{
		{map[string]any{"name_regex": pattern}, true, names},
		{map[string]any{"name_regex": pattern, "include_reserved": true}, false, append([]string{"superuser"}, names...)},
		{map[string]any{"name_regex": "("}, false, []string{"Invalid name_regex"}},
	} {
		var got []string
		for result := range must(s.ListResource(t.Context(), &tfprotov6.ListResourceRequest{
			TypeName: model.TypeName, Limit: 100, IncludeResource: test.withResource,
			Config: wire(roleconfig.Value(t, s.schemas.ListResourceSchemas[model.TypeName].ValueType(), test.config)),
		})).Results {
			if len(result.Diagnostics) > 0 {
				got = append(got, result.Diagnostics[0].Summary)
				continue
			}
			got = append(got, identityName(result.Identity))
			if result.DisplayName != identityName(result.Identity) {
				t.Errorf("got the display name %q", result.DisplayName)
			}
			if test.withResource && unwire(result.Resource).Get("kibana").Len() != 2 {
				t.Errorf("got the resource %v", unwire(result.Resource).Raw)
			}
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%v: got %q, want %q", test.config, got, test.want)
		}
	}
}

func TestUnknownConfigurationDefersIfTheClientCan(t *testing.T) {
	t.Parallel()
	s := unconfiguredServer(t)
	s.Configure(map[string]any{"endpoint": "?"}, true)
	resp := s.plan(roleconfig.Of(t, `{}`), model.Shape.Null())
	if resp.Deferred == nil || resp.Deferred.Reason != tfprotov6.DeferredReasonProviderConfigUnknown {
		t.Errorf("got the deferral %v", resp.Deferred)
	}
}
