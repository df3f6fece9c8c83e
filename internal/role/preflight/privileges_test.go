package preflight_test

import (
	"fmt"
	"testing"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

const refused = "Error: Elasticsearch has no such privilege"

func reading(name string, privileges ...string) string {
	list := ""
	for _, privilege := range privileges {
		list += fmt.Sprintf(",%q", privilege)
	}
	return fmt.Sprintf(`{"name": %q, "elasticsearch": {"indices": [{"names": ["logs"], "privileges": [%s]}]}}`, name, list[1:])
}

func TestUnknownPrivilegeFailsWhereTheTablesCoverTheServer(t *testing.T) {
	t.Parallel()
	for cfg, want := range map[kibanasim.Config][]string{
		{Version: "8.3.0"}:  {refused, `Did you mean "read"?`, "privilege_check"},
		{Version: "9.5.7"}:  {refused, "indices[0].privileges", "9.5.7"},
		{Version: "9.6.0"}:  nil,
		{HideVersion: true}: nil,
		{Serverless: true}:  nil,
	} {
		r := start(t, cfg, false)
		wantOnly(t, r.plan(reading("old", "read"), reading("new", "raed")), want...)
		wantOnly(t, r.plan(reading("a", "read"), reading("a", "raed")), want...)
		wantOnly(t, r.plan("", reading("b", "raed")), want...)
	}
}

func TestPrivilegesOfEveryScopeAreChecked(t *testing.T) {
	t.Parallel()
	r := start(t, kibanasim.Config{}, false)
	for section, want := range map[string][]string{
		`"cluster": ["monitr"]`: {refused, "cluster privilege", `Did you mean "monitor"?`},
		`"cluster": ["read"]`:   {refused},
		`"remote_indices": [{"clusters": ["c"], "names": ["a"], "privileges": ["raed"]}]`: {refused, "index privilege"},
		`"remote_cluster": [{"clusters": ["c"], "privileges": ["monitor"]}]`:              {refused, "remote cluster privilege"},
		`"cluster": ["MONITOR", "cluster:monitor/main", "?"]`:                             nil,
	} {
		wantOnly(t, r.plan("", `{"elasticsearch": {`+section+`}}`), want...)
	}
}

func TestPrivilegeCheckLetsAnUnknownPrivilegeThrough(t *testing.T) {
	t.Parallel()
	for _, strictness := range []connection.Strictness{connection.CheckWarn, connection.CheckOff} {
		r := start(t, kibanasim.Config{}, false)
		r.conn.PrivilegeCheck = strictness
		wantOnly(t, r.plan("", reading("a", "raed")))
	}
}

func TestPrivilegeInTheStateNeverBlocks(t *testing.T) {
	t.Parallel()
	prior := reading("old", "from_a_plugin")
	for _, name := range []string{"old", "new"} {
		code := reading(name, "FROM_A_PLUGIN", "read")
		// Terraform plans a replacement a second time with no state: in the plan, and at apply after the delete.
		plan := start(t, kibanasim.Config{}, false)
		wantOnly(t, plan.plan(prior, code))
		wantOnly(t, plan.plan("", code))
		wantOnly(t, plan.plan("", reading("other", "from_a_plugin")), refused)
		wantOnly(t, plan.plan(prior, reading(name, "from_a_plugin", "raed")), refused, `"raed"`)

		apply := start(t, kibanasim.Config{}, false)
		apply.checker.RememberDeleted(roleconfig.Of(t, prior))
		wantOnly(t, apply.plan("", code))
	}
}

func TestPrivilegeThatIsTooNewStopsOnlyARename(t *testing.T) {
	t.Parallel()
	const tooOld = ": Kibana is too old for this role"
	r := start(t, kibanasim.Config{Version: "9.0.0"}, false)
	wantOnly(t, r.plan(reading("a", "read"), reading("a", "read_failure_store")), "Warning"+tooOld, "8.19, or 9.1")
	wantOnly(t, r.plan(reading("b", "read"), reading("c", "read_failure_store")), "Error"+tooOld, "privilege_check")
	wantOnly(t, r.plan(reading("d", "read_failure_store"), reading("e", "read_failure_store")), "Warning"+tooOld, "already has it")
}
