package role_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/text/hcltext"
)

// everything sets each attribute, and is valid both as a PUT body and, through pasted, as configuration.
const everything = `{
  "description": "Pickers and packers",
  "metadata": {"owner": "farm", "rows": 12},
  "elasticsearch": {
    "cluster": ["monitor"],
    "run_as": ["foreman"],
    "indices": [
      {"names": ["harvest-*"], "privileges": ["read", "monitor"], "query": "{\"term\":{\"farm\":\"north\"}}",
       "field_security": {"grant": ["*"], "except": ["wage"]}},
      {"names": [".tractors"], "privileges": ["write"], "allow_restricted_indices": true}
    ],
    "remote_indices": [
      {"clusters": ["valley"], "names": ["sales-*"], "privileges": ["view_index_metadata"], "query": "{\"match_all\":{}}",
       "field_security": {"grant": ["price"]}, "allow_restricted_indices": false}
    ],
    "remote_cluster": [{"clusters": ["hills"], "privileges": ["monitor_enrich"]}]
  },
  "kibana": [
    {"spaces": ["apples", "pears"], "feature": {"dashboard": ["all"], "discover": ["minimal_read", "url_create"]}},
    {"spaces": ["plums"], "base": ["read"]}
  ]
}`

// pasted writes the members of a JSON body as attribute values, with their text unchanged.
func pasted(t *testing.T, body string) string {
	t.Helper()
	attributes := ""
	for key, value := range rawMembers(t, body) {
		if key == "metadata" {
			attributes += fmt.Sprintf("metadata = jsonencode(%s)\n", value)
		} else {
			attributes += fmt.Sprintf("%s = %s\n", key, value)
		}
	}
	return attributes
}

func TestAccLifecycle(t *testing.T) {
	f := onEitherBackend(t)
	name, newName, everything := f.name, f.backend.UniqueName(t, ""), f.backend.Supported(t, everything)
	step := func(name, body string, action plancheck.ResourceActionType, checks ...statecheck.StateCheck) resource.TestStep {
		return resource.TestStep{
			Config:           roleBlock("test", name, pasted(t, body)),
			ConfigPlanChecks: resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{plancheck.ExpectResourceAction(address, action)}},
			ConfigStateChecks: append(checks,
				statecheck.ExpectKnownValue(address, tfjsonpath.New("id"), knownvalue.StringExact(name)),
				statecheck.ExpectKnownValue(address, tfjsonpath.New("unmanaged_privileges"), knownvalue.SetSizeExact(0))),
			PostApplyFunc: func() { wantOnServer(t, f.backend, name, body) },
		}
	}

	f.backend.RunSteps(t, resource.TestCase{
		Steps: []resource.TestStep{
			step(name, everything, plancheck.ResourceActionCreate),
			{ResourceName: address, ImportState: true, ImportStateVerify: true},
			step(name, `{}`, plancheck.ResourceActionUpdate,
				statecheck.ExpectKnownValue(address, tfjsonpath.New("description"), knownvalue.StringExact("")),
				statecheck.ExpectKnownValue(address, tfjsonpath.New("metadata"), knownvalue.StringExact("{}")),
				statecheck.ExpectKnownValue(address, tfjsonpath.New("kibana"), knownvalue.ListSizeExact(0)),
				statecheck.ExpectKnownValue(address, tfjsonpath.New("elasticsearch").AtMapKey("indices"), knownvalue.ListSizeExact(0))),
			step(name, everything, plancheck.ResourceActionUpdate),
			step(newName, everything, plancheck.ResourceActionReplace),
		},
		CheckDestroy: f.serverLacks(name, newName),
	})
}

// apiExamples are the four bodies of Kibana's API reference, with descriptions of our own.
var apiExamples = []string{
	`{"kibana": [{"base": [], "spaces": ["default"], "feature": {"discover": ["all"], "dashboard": ["all"]}},
	             {"base": ["read"], "spaces": ["marketing", "sales"]}],
	  "metadata": {"version": 1}, "description": "Some features in some spaces.", "elasticsearch": {"cluster": [], "indices": []}}`,
	`{"kibana": [{"base": [], "spaces": ["marketing"], "feature": {"dashboard": ["read"]}}],
	  "metadata": {"version": 1}, "description": "Marketing's dashboards.", "elasticsearch": {"cluster": [], "indices": []}}`,
	`{"kibana": [{"base": ["all"], "spaces": ["default"], "feature": {}}],
	  "metadata": {"version": 1}, "elasticsearch": {"cluster": [], "indices": []}}`,
	`{"kibana": [{"base": ["all"], "spaces": ["default"], "feature": {}}],
	  "metadata": {"version": 1}, "description": "Local and remote privileges.",
	  "elasticsearch": {"cluster": ["all"], "indices": [{"names": ["index1", "index2"], "privileges": ["all"]}],
	    "remote_cluster": [{"clusters": ["remote_cluster1"], "privileges": ["monitor_enrich"]}],
	    "remote_indices": [{"names": ["remote_index1", "remote_index2"], "clusters": ["remote_cluster1"], "privileges": ["all"]}]}}`,
}

// applyAPIExamples runs as the given user of the fixture's backend.
func applyAPIExamples(t *testing.T, f *fixture, username, password string) {
	t.Helper()
	user := acctest.Backend{URL: f.backend.URL, Username: username, Password: password}
	config, bodies := user.ProviderBlock(``), map[string]string{}
	for i, example := range apiExamples {
		name, body := f.backend.UniqueName(t, ""), f.backend.Supported(t, example)
		config += roleBlock(fmt.Sprint("example", i), name, pasted(t, body))
		bodies[name] = body
	}
	f.backend.RunSteps(t, resource.TestCase{Steps: []resource.TestStep{{Config: config, PostApplyFunc: func() {
		f.serverHolds(bodies)()
		if sim := f.backend.Sim; sim != nil && len(sim.RoleNames()) != len(bodies) {
			t.Errorf("the server holds %q, want only the examples", sim.RoleNames())
		}
	}}}})
}

func TestAccAPIExamplesApply(t *testing.T) {
	f := onEitherBackend(t)
	applyAPIExamples(t, f, f.backend.Username, f.backend.Password)
}

func TestAccManageSecurityIsEnough(t *testing.T) {
	// From 9.5 such a user may read neither the version nor the features.
	f := onSimulator(t, kibanasim.Config{Version: "9.5.1"})
	f.backend.Sim.AddUser(kibanasim.User{Name: "deployer", Password: "pipeline", Cluster: []string{"manage_security"}})
	applyAPIExamples(t, f, "deployer", "pipeline")
}

func TestAccOneRequestPerWrite(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.backend.RunSteps(t, resource.TestCase{Steps: []resource.TestStep{
		{Config: f.code(`elasticsearch = { indices = [{ names = ["a"], privileges = ["read"], field_security = { grant = [], except = null } }] }`)},
		{Config: f.code(``)},
	}})

	var got []string
	for _, request := range f.backend.Sim.Requests() {
		if request.Header.Get("kbn-xsrf") == "" || request.Header.Get("elastic-api-version") != "2023-10-31" ||
			request.Header.Get("User-Agent") != "terraform-provider-kibana/test" {
			t.Errorf("%s %s has the headers %v", request.Method, request.Path, request.Header)
		}
		if request.Method != http.MethodGet {
			got = append(got, strings.Join([]string{request.Method, request.Query, request.Header.Get("Content-Type"), string(request.Body)}, "|"))
		}
	}
	const contentType = "application/json; Elastic-Api-Version=2023-10-31"
	want := []string{
		"PUT|createOnly=true|" + contentType + `|{"elasticsearch":{"indices":[{"names":["a"],"privileges":["read"],"field_security":{"grant":[]}}]}}`,
		"PUT||" + contentType + `|{"elasticsearch":{}}`,
		"DELETE|||",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got the writes\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAccCreateLeavesAnExistingRoleAlone(t *testing.T) {
	f := onEitherBackend(t)
	f.name = f.backend.UniqueName(t, `"${x}`)
	const theirs = `{"elasticsearch": {"cluster": ["monitor"]}}`
	f.backend.PutRole(t, f.name, theirs)

	importLine := "id = " + hcltext.Quote(f.name)
	f.role(pasted(t, marked("ours"))).Plan().WantWarning("Role already exists", "import {", importLine)
	f.Apply().WantError("Role already exists", "import {", importLine)
	f.wantOnServer(theirs)
	f.wantInState(false)
}

func TestAccReplacementIsNotTakenName(t *testing.T) {
	f := onEitherBackend(t)
	f.role(pasted(t, marked("ours"))).Apply().Quiet()
	f.Apply("-replace=" + address).Quiet().WantChanges(acctest.Changes{address: "replace"})
	f.wantOnServer(marked("ours"))

	f.name = f.backend.UniqueName(t, "")
	f.backend.PutRole(t, f.name, `{}`)
	f.role(pasted(t, marked("ours"))).Plan().WantWarning("Role already exists", f.name)
}

func TestAccAwkwardNames(t *testing.T) {
	f := onEitherBackend(t)
	var names []string
	for _, suffix := range []string{"a", "a b", "a/b", "a#b", "a?b", "100%", "a+b", "a%2Fb", `a\b`, "a;b", "/../a", "*"} {
		names = append(names, f.backend.UniqueName(t, suffix))
	}
	if f.backend.Sim != nil {
		// These have meaning only as whole names, which a test cannot claim on a shared server.
		names = append(names, "_query", "constructor", "a b", "a+b", "a")
	}

	test := resource.TestCase{CheckDestroy: f.serverLacks(names...)}
	for _, round := range []string{"first", "second"} {
		config, bodies := "", map[string]string{}
		for i, name := range names {
			bodies[name] = marked(fmt.Sprint(round, i))
			config += roleBlock(fmt.Sprint("role", i), name, pasted(t, bodies[name]))
		}
		test.Steps = append(test.Steps, resource.TestStep{Config: config, PostApplyFunc: f.serverHolds(bodies)})
	}
	f.backend.RunSteps(t, test)
}
