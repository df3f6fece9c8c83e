package preflight_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/tf/finding"
)

// run is one run of the provider against a simulator.
type run struct {
	sim     *kibanasim.Server
	conn    *connection.Connection
	checker *preflight.Checker
	t       *testing.T
}

// start logs in as a user who may read /api/features only if admin is set.
func start(t *testing.T, cfg kibanasim.Config, admin bool) run {
	t.Helper()
	sim := kibanasim.New(cfg)
	sim.AddUser(kibanasim.User{Name: "deployer", Password: "pipeline", Cluster: []string{"manage_security", "monitor"}, KibanaAdmin: admin})
	server := httptest.NewServer(sim)
	t.Cleanup(server.Close)
	env := map[string]string{"KIBANA_ENDPOINT": server.URL, "KIBANA_USERNAME": "deployer", "KIBANA_PASSWORD": "pipeline"}
	conn, err := connection.Open(connection.Settings{}, func(name string) string { return env[name] }, "test")
	if err != nil {
		t.Fatal(err)
	}
	return run{sim, conn, &preflight.Checker{}, t}
}

// state is the role as an apply leaves it; "" is no role.
func (r run) state(config string) model.Role {
	none := model.Of(tftypes.NewValue(model.Shape.Type, nil))
	if config == "" {
		return none
	}
	return model.Plan(roleconfig.Of(r.t, config), none).Planned
}

func (r run) plan(prior, code string) diag.Diagnostics {
	found := &finding.List{}
	r.checker.CheckOnServer(r.t.Context(), found, r.conn, model.Plan(roleconfig.Of(r.t, code), r.state(prior)))
	return found.Diagnostics
}

// catalogues are the requests so far, but for those about roles.
func (r run) catalogues() []string {
	var targets []string
	for _, request := range r.sim.Requests() {
		if request.Method == http.MethodGet && !strings.HasPrefix(request.Path, "/api/security/role") {
			targets = append(targets, strings.TrimSuffix(request.Path+"?"+request.Query, "?"))
		}
	}
	return targets
}

// wantOnly takes parts of "Severity: summary: detail" for the one diagnostic that it wants. With none it wants silence.
func wantOnly(t *testing.T, got diag.Diagnostics, fragments ...string) {
	t.Helper()
	var text string
	for _, d := range got {
		text += fmt.Sprintf("%s: %s: %s\n", d.Severity(), d.Summary(), d.Detail())
	}
	if len(got) != min(len(fragments), 1) || slices.ContainsFunc(fragments, func(part string) bool { return !strings.Contains(text, part) }) {
		t.Errorf("want %q, got %d diagnostics:\n%s", fragments, len(got), text)
	}
}
