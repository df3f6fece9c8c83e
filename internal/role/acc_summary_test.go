package role_test

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

func indices(entries ...string) string {
	return "elasticsearch = { indices = [" + strings.Join(entries, ", ") + "] }\n"
}

func entry(name, privileges string, more ...string) string {
	return fmt.Sprintf("{ names = [%q], privileges = [%s], %s }", name, `"`+strings.ReplaceAll(privileges, " ", `", "`)+`"`, strings.Join(more, ", "))
}

const northOnly = `query = jsonencode({ term = { unit = "north" } })`

// warningsOf maps each summary, without its server, to its lines.
func warningsOf(result acctest.Result) map[string][]string {
	warnings := map[string][]string{}
	for _, d := range result.OK().Diagnostics {
		for line := range strings.Lines(d.Detail) {
			summary, _, _ := strings.Cut(d.Summary, " on 127.0.0.1:")
			warnings[summary] = append(warnings[summary], strings.TrimSpace(line))
		}
	}
	return warnings
}

func actionRequests(f *fixture) int {
	return len(slices.DeleteFunc(f.requests(http.MethodGet), func(target string) bool { return !strings.Contains(target, "includeActions") }))
}

func TestAccPlanSaysWhoGainsWhat(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	five := []string{entry("a-*", "read"), entry("b-*", "read"), entry("c-*", "read"), entry("d-*", "read"), entry("e-*", "read")}
	space := func(id, grant string) string { return fmt.Sprintf("{ spaces = [%q], %s }", id, grant) }
	spaces := func(entries ...string) string { return "kibana = [" + strings.Join(entries, ", ") + "]" }
	first, last := space("a", `base = ["read"]`), space("z", `base = ["all"]`)
	changes := map[string][2]string{
		"middle":   {spaces(first, space("finance", `feature = { dashboard = ["read"] }`), last), spaces(first, last)},
		"inserted": {indices(five...), indices(append([]string{entry("logs-*", "read"), entry("payroll-*", "write")}, five...)...)},
		"query":    {indices(entry("hr-*", "read", northOnly), entry("sales-*", "read", northOnly)), indices(entry("hr-*", "read", northOnly), entry("sales-*", "read"))},
		"merged":   {indices(entry("sales-*", "read", northOnly)), indices(entry("sales-*", "read", northOnly), entry("sales-*", "write"))},
		"respelled": {
			indices(entry("logs-*", "write")) + spaces(space("a", `feature = { dev_tools = ["all"] }`)),
			indices(entry("/logs-.*/", "write index"), entry("logs-a", "delete")) + spaces(space("a", `feature = { dev_tools = ["all", "read"] }`)),
		},
		"unknown":   {indices(entry("a-*", "read")), indices(`{ names = [local.late.name], privileges = ["read"] }`)},
		"sensitive": {indices(entry("a-*", "read", northOnly)), indices(entry("a-*", "read", `query = sensitive(jsonencode({ term = { key = "s3cret" } }))`))},
		"untouched": {indices(five...), indices(five...)},
	}
	config := func(side int) (config string) {
		for name, sides := range changes {
			config += roleBlock(name, name, sides[side])
		}
		return config
	}
	f.Config(config(0) + roleBlock("renamed", "old", indices(five[0])) + roleBlock("deleted", "deleted", indices(five[0])))
	if created := f.Apply().OK(); len(created.Diagnostics) > 0 || actionRequests(f) > 0 {
		t.Fatalf("want no summary of a create, and no request for actions, got %s", created)
	}

	f.Config(config(1) + roleBlock("renamed", "new", indices(five[0], five[1])) + roleBlock("created", "created", indices(five[0])) +
		acctest.Late(1, `name = "b-*"`))
	got := warningsOf(f.Plan())
	if _, warned := got[`Restriction is cancelled by another entry (role "merged")`]; !warned {
		t.Error("want a warning of the merge")
	}
	delete(got, `Restriction is cancelled by another entry (role "merged")`)
	want := map[string][]string{
		`Role "middle" loses access`:        {"- read in space finance: dashboard"},
		`Role "inserted" gains access`:      {"+ read on logs-*: all documents, all fields", "+ write on payroll-*"},
		`Role "query" gains access (high)`:  {"+ every document of sales-*: its query no longer applies"},
		`Role "merged" gains access (high)`: {"+ every document of sales-*: its query no longer applies", "+ write on sales-*"},
		`Role "new" gains access`:           {"+ read on b-*: all documents, all fields"},
		`Role "old" is renamed`: {
			`It is deleted, and created again as "new". Users and role mappings that hold "old" lose its access until they are given the new name.`,
		},
		`Role "sensitive" gains access (high)`: {
			"+ documents of a-* whatever their unit: that condition no longer applies",
			"- some documents of a-*: a condition on key now applies",
		},
		`Role "unknown" gains access (high)`: {
			"+ possibly read on (not known until apply): all documents, all fields",
			"- possibly read on a-*: it depends on a value that is not known until apply",
		},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("warnings (-want +got):\n%s", diff)
	}
	if count := actionRequests(f); count != 1 {
		t.Errorf("got %d requests for actions, want 1", count)
	}

	f.Env["KIBANA_ACCESS_SUMMARY"] = "false"
	for summary := range warningsOf(f.Plan()) {
		if strings.HasPrefix(summary, "Role ") {
			t.Errorf("got %q with the summary turned off", summary)
		}
	}
	if count := actionRequests(f); count != 1 {
		t.Errorf("the actions were read with the summary turned off")
	}
}

func TestAccSummaryOfANewOrTaintedRole(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	admin := func(privileges string) string {
		return roleBlock("admin", "admin", `elasticsearch = { cluster = ["manage_security"`+privileges+`] }`)
	}
	want := func(result acctest.Result, warnings map[string][]string) {
		t.Helper()
		if diff := cmp.Diff(warnings, warningsOf(result)); diff != "" {
			t.Errorf("warnings (-want +got):\n%s", diff)
		}
	}
	const takeover = "+ cluster privilege manage_security (can take over the cluster)"
	want(f.Config(admin("")).Plan(), map[string][]string{`Role "admin" gains access (critical)`: {takeover}})
	f.Apply().OK()

	f.Run("taint", "kibana_role.admin").OK()
	want(f.Config(admin(`, "monitor"`)).Plan(), map[string][]string{`Role "admin" gains access`: {"+ cluster privilege monitor"}})
	f.Apply().OK()
	want(f.Apply("-replace=kibana_role.admin"), map[string][]string{})
}

func TestAccWarningsOfTwoServersAreNotFolded(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	production := acctest.NewSimulator(t, kibanasim.Config{})
	f.Config(`
		provider "kibana" {
		  alias    = "production"
		  endpoint = %q
		  username = %q
		  password = %q
		}
		`+roleBlock("staging", "ops", indices(entry("*", "read")))+
		roleBlock("production", "ops", "provider = kibana.production\n"+indices(entry("*", "write"))), production.URL, production.Username, production.Password)
	got := f.Run("plan", "-no-color").OK().Stdout
	for url, line := range map[string]string{f.backend.URL: "+ read on *", production.URL: "+ write on *"} {
		title := `Warning: Role "ops" gains access (high) on ` + strings.TrimPrefix(url, "http://") + "\n"
		if !strings.Contains(got, title) || !strings.Contains(got, line) {
			t.Errorf("want %q and %q in:\n%s", title, line, got)
		}
	}
}

func TestAccSavedPlanDoesNotGiveBackRevokedAccess(t *testing.T) {
	f := onEitherBackend(t)
	widened, deleted := f.backend.UniqueName(t, ""), f.backend.UniqueName(t, "")
	config := func(version int) {
		attributes := fmt.Sprintf("metadata = jsonencode({ version = %d })\n", version) + indices(entry("logs-*", "read"), entry("payroll-*", "read"))
		f.role(attributes, roleBlock("widened", widened, attributes), roleBlock("deleted", deleted, attributes))
	}
	config(1)
	f.Apply().Quiet()
	config(2)
	f.Plan("-out=saved").Quiet()

	const (
		logsOnly = `{"elasticsearch": {"indices": [{"names": ["logs-*"], "privileges": ["read"]}]}}`
		inCode   = `{"metadata": {"version": 2}, "elasticsearch": {"indices": [
		  {"names": ["logs-*"], "privileges": ["read"]}, {"names": ["payroll-*"], "privileges": ["read"]}]}}`
	)
	f.backend.PutRole(t, f.name, logsOnly)
	f.backend.PutRole(t, widened, `{"elasticsearch": {"indices": [{"names": ["*"], "privileges": ["all"]}]}}`)
	f.backend.DeleteRole(t, deleted)
	const revoked = "Role changed since the plan"
	f.Apply("saved").
		WantError(revoked, f.name+`" lost access`, "\n  - read on payroll-*", "Plan again").
		WantError(revoked, deleted+`" was deleted`, "logs-*")
	f.wantOnServer(logsOnly)
	wantOnServer(t, f.backend, widened, inCode)
	if _, found := f.backend.GetRole(t, deleted); found {
		t.Error("the deleted role is back")
	}

	f.Apply().WantWarning(fmt.Sprintf("Role %q gains access", f.name), "+ read on payroll-*")
	f.wantOnServer(inCode)
}

func TestAccSavedReplacementDoesNotGiveBackRevokedAccess(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	both := indices(entry("logs-*", "read"), entry("payroll-*", "read"))
	labels := []string{"replaced", "tainted", "renamed", "narrowed", "removed"}
	code := map[string]string{}
	for _, label := range labels {
		code[label] = roleBlock(label, label, both)
	}
	apply := func(args ...string) acctest.Result {
		f.Config(strings.Join(slices.Sorted(maps.Values(code)), "")).Plan(append(args, "-out=saved")...).OK()
		return f.Apply("saved")
	}
	apply().OK()

	f.Run("taint", "kibana_role.tainted").OK()
	code["renamed"], code["narrowed"] = roleBlock("renamed", "new", both), roleBlock("narrowed", "narrow", indices(entry("logs-*", "read")))
	delete(code, "removed")
	f.Config(strings.Join(slices.Collect(maps.Values(code)), "")).Plan("-replace=kibana_role.replaced", "-out=saved").OK()
	const logsOnly = `{"elasticsearch": {"indices": [{"names": ["logs-*"], "privileges": ["read"]}]}}`
	for _, label := range labels {
		f.backend.PutRole(t, label, logsOnly)
	}
	got := f.Apply("saved")
	for _, name := range labels[:3] {
		got.WantError("Role changed since the plan", name+`" lost access`, "- read on payroll-*")
		wantOnServer(t, f.backend, name, logsOnly)
	}
	if names := slices.Sorted(slices.Values(f.backend.Sim.RoleNames())); !slices.Equal(names, []string{"narrow", "renamed", "replaced", "tainted"}) {
		t.Errorf("the server has %q", names)
	}

	// The refusal leaves nothing in the state that holds up a destroy.
	apply("-destroy", "-refresh=false").OK()
	if names := f.backend.Sim.RoleNames(); len(names) > 0 {
		t.Errorf("the server has %q", names)
	}
}
