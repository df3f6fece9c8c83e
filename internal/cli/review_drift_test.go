package cli_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

// pipeline is a workspace with one role, ops, whose plans are reviewed.
type pipeline struct {
	*acctest.Workspace
	backend *acctest.Backend
	t       *testing.T
}

func newPipeline(t *testing.T, privileges string) pipeline {
	t.Helper()
	backend, w := onSimulator(t)
	p := pipeline{w, backend, t}
	p.code(privileges).Apply().OK()
	return p
}

func clusterList(privileges string) string {
	list, _ := json.Marshal(strings.Fields(privileges))
	return string(list)
}

func (p pipeline) code(privileges string, more ...string) pipeline {
	p.Config("resource \"kibana_role\" \"ops\" {\nname = \"ops\"\nelasticsearch = { cluster = %s }\n}\n%s", clusterList(privileges), strings.Join(more, "\n"))
	return p
}

func (p pipeline) changeOnServer(name, privileges string) {
	p.backend.PutRole(p.t, name, fmt.Sprintf(`{"elasticsearch": {"cluster": %s}}`, clusterList(privileges)))
}

func (p pipeline) plan(args ...string) pipeline {
	p.Plan(append(args, "-out=tfplan")...).OK()
	p.Write("plan.json", p.Run("show", "-json", "tfplan").OK().Stdout)
	return p
}

// want reviews the latest plan. The output must have each of the fragments.
func (p pipeline) want(code int, args string, fragments ...string) string {
	p.t.Helper()
	got := p.RunProvider(append([]string{"review", "plan.json"}, strings.Fields(args)...)...)
	for _, fragment := range append(fragments, "") {
		if got.ExitCode != code || !strings.Contains(got.Stdout+got.Stderr, fragment) {
			p.t.Fatalf("review %s: want exit code %d and %q, got %s", args, code, fragment, got)
		}
	}
	return got.Stdout
}

const takeover = "\n    + cluster privilege manage_security (can take over the cluster)"

func TestAccReviewOfAChangeMadeByHand(t *testing.T) {
	p := newPipeline(t, "monitor")
	p.changeOnServer("ops", "monitor manage_security")
	const (
		kept    = `Role "ops" (kibana_role.ops) was changed by hand, and the plan keeps this` + takeover
		verdict = "1 role keeps access that was added by hand; 1 has a critical gain.\n"
	)
	p.plan().want(0, "-fail-on gain", "Changes made by hand\n", "by hand, and the plan undoes this"+takeover, "- cluster privilege manage_security")
	p.Write("undone.json", p.want(0, "-format json"))

	p.plan("-refresh-only").want(1, "-fail-on critical", verdict, "Critical gains\n  "+kept, "Changes made by hand\n  "+kept)
	p.code("monitor manage_security").plan().want(1, "-fail-on critical", verdict, kept)
	p.want(1, "-fail-on critical -approved undone.json", "1 gain is not approved")

	asJSON := p.want(0, "-format json")
	var report struct {
		Roles []json.RawMessage
		Drift []struct {
			Address, Name, Action string
			Gains                 []struct {
				wording.Line
				Kept bool
			}
		}
	}
	if err := json.Unmarshal([]byte(asJSON), &report); err != nil || len(report.Roles) != 0 || len(report.Drift) != 1 ||
		report.Drift[0].Action != "update" || !report.Drift[0].Gains[0].Kept || !report.Drift[0].Gains[0].Critical {
		t.Errorf("got %s (error %v)", asJSON, err)
	}
	p.Write("kept.json", asJSON)
	p.want(0, "-fail-on gain -approved kept.json", takeover+" (approved)", "every gain is approved")
}

func TestAccApprovalCoversOnlyWhatItShowed(t *testing.T) {
	p := newPipeline(t, "monitor")
	p.code("monitor manage_ilm").plan().want(1, "-fail-on gain")
	p.Write("approved.json", p.want(0, "-format json"))
	const merge = "-fail-on gain -approved approved.json"
	p.plan().want(0, merge+" -format json", `"approved": true`)

	const givenBack = "+ cluster privilege monitor (given back: it was removed by hand)\n"
	p.changeOnServer("ops", "")
	p.plan().want(1, merge, "High gains\n", givenBack, "manage_ilm (approved)", "1 gain is not approved")
	p.backend.DeleteRole(t, "ops")
	p.plan().want(1, merge, givenBack, "was deleted by hand, and the plan undoes this")

	p.changeOnServer("ops", "monitor")
	p.code("monitor manage_slm").plan().want(1, merge, "1 gain is not approved")

	p.Write("who-can.json", p.RunProvider("who-can", "-index", "a", "-format", "json").OK().Stdout)
	p.Write("old.json", `{"format_version": "1.0", "roles": [], "notes": []}`)
	p.Write("empty.json", "")
	p.Write("review.md", p.want(0, "-format markdown"))
	for file, want := range map[string]string{
		"plan.json": "not a review", "who-can.json": "not a review", "empty.json": "not a review", "review.md": "not a review",
		"old.json": "another version", "missing.json": "missing.json",
	} {
		wantRun(t, p.RunProvider("review", "-approved", file, "plan.json"), 2, "", want)
	}
}

func TestAccApprovalFollowsARoleToANewAddress(t *testing.T) {
	p := newPipeline(t, "monitor manage_security")
	p.Config(strings.Replace(p.Read("main.tf"), `"kibana_role" "ops"`, `"kibana_role" "new"`, 1))
	p.Write("approved.json", p.plan().want(0, "-format json"))
	const merge, givenBack = "-fail-on gain -approved approved.json", takeover + " (given back"
	p.changeOnServer("ops", "monitor")
	p.plan().want(1, merge, givenBack, "and the plan undoes this", "that comes to 1 gain and 0 losses")
	p.backend.DeleteRole(t, "ops")
	p.plan().want(1, merge, givenBack)
}

func TestAccUnmanagedRolesThatTheCodeKnows(t *testing.T) {
	p := newPipeline(t, "monitor")
	p.NeedVersion("1.7", "1.10")
	p.changeOnServer("ops", "manage_security")
	p.changeOnServer("lost", "cluster:s3cret")
	p.Config(`resource "kibana_role" "lost" {
	  name          = "lost"
	  elasticsearch = { cluster = [sensitive("cluster:s3cret")] }
	}
	removed {
	  from = kibana_role.ops
	  lifecycle { destroy = false }
	}`)
	if got := p.plan().want(1, "-unmanaged -fail-on critical", takeover, `Role "lost" was made outside`); strings.Contains(got, "s3cret") {
		t.Error(got)
	}
}

func TestAccReviewOfWhatIsUnmanaged(t *testing.T) {
	p := newPipeline(t, "monitor")
	const nightly = "-unmanaged -fail-on gain"
	for _, args := range [][]string{nil, {"-refresh-only"}} {
		p.plan(args...).want(0, nightly, "No role gains or loses access.\n")
	}

	p.changeOnServer("intruder", "manage_security")
	p.changeOnServer("empty", "")
	const document = `{"cluster": ["monitor"], "applications": [{"application": "billing", "privileges": ["all"], "resources": ["*"]}]}`
	if err := p.backend.Sim.SeedRole("ops", document); err != nil {
		t.Fatal(err)
	}
	// The state then has the privilege, so that no later plan shows it as drift.
	p.Apply("-refresh-only").OK()
	for _, args := range [][]string{nil, {"-refresh-only"}} {
		p.plan(args...).want(0, "-fail-on gain")
		p.want(1, nightly, `Role "intruder" was made outside this code, and the plan keeps this`+takeover, `Role "empty" was made outside`,
			"by hand, and the plan keeps this\n    + possibly anything that application:billing grants")
	}
	p.Write("known.json", p.want(0, "-unmanaged -format json"))
	p.want(0, nightly+" -approved known.json")

	p.code("monitor", `resource "kibana_role" "new" { name = "empty" }`).plan().want(0, "", "creates the role empty, but the server has one of that name")
	p.code("monitor", "resource \"kibana_role\" \"new\" {\nname = \"intruder\"\nelasticsearch = { cluster = [\"manage_security\"] }\n}",
		acctest.ImportBlock("kibana_role.new", "intruder")).plan().
		want(1, "-fail-on critical", `Role "intruder" (kibana_role.new) is imported`+takeover)
	p.Write("import.json", p.want(0, "-format json", `"action": "import"`))
	p.want(0, "-fail-on gain -approved import.json", "every gain is approved")

	p.Env["KIBANA_PASSWORD"] = "wrong"
	p.want(2, nightly, "refused the credentials")
	clear(p.Env)
	p.want(2, nightly, "KIBANA_ENDPOINT")
}

func TestAccUnmanagedSeesWhatThePlanDidNotRefresh(t *testing.T) {
	p := newPipeline(t, "monitor")
	const other = `resource "terraform_data" "other" {}`
	p.changeOnServer("ops", "monitor manage_security")
	p.code("monitor", other).plan("-refresh-only").Write("refreshed.json", p.want(0, "-unmanaged -format json"))
	for _, flag := range []string{"-refresh=false", "-target=terraform_data.other"} {
		p.plan(flag).want(1, "-unmanaged -fail-on critical", "was changed by hand, and the plan keeps this"+takeover)
		p.want(0, "-unmanaged -fail-on gain -approved refreshed.json")
	}
	p.code("monitor manage_ilm").plan("-refresh=false").want(0, "-unmanaged -fail-on critical", "and the plan undoes this"+takeover)

	p.changeOnServer("ops", "")
	p.want(1, "-unmanaged -fail-on high", "monitor (given back")

	p.changeOnServer("ops", "monitor")
	p.code("monitor").plan("-refresh=false").want(0, "-unmanaged -fail-on gain", "No role gains or loses access.\n")
}

func TestAccIDsOfUnmanagedRolesDependOnNoOtherRole(t *testing.T) {
	p := newPipeline(t, "monitor")
	p.backend.PutRole(t, "outside", `{"kibana": [{"spaces": ["default"], "feature": {"dashboard": ["all", "url_create"], "gone": ["all"]}}]}`)
	p.Write("alone.json", p.plan().want(0, "-unmanaged -format json"))
	p.code("monitor", "resource \"kibana_role\" \"new\" {\nname = \"new\"\nkibana = [{ spaces = [\"default\"], base = [\"read\"] }]\n}")
	p.Write("new.json", p.plan().want(0, "-format json"))
	p.want(0, "-unmanaged -fail-on gain -approved alone.json -approved new.json")
}

func TestAccApprovalIsForOneEnvironment(t *testing.T) {
	p := newPipeline(t, "monitor").code("manage_ilm").plan()
	p.Write("staging.json", p.want(0, "-environment staging -format json", `"environment": "staging"`))
	p.Write("nameless.json", p.want(0, "-format json"))
	for _, format := range []string{"text", "markdown"} {
		got := p.want(0, "-environment staging -fail-on gain -approved staging.json -format "+format)
		if first, _, _ := strings.Cut(got, "\n"); !strings.Contains(first, "staging") {
			t.Errorf("the first line is %q", first)
		}
	}
	p.want(2, "-environment production -approved staging.json", `environment "staging", and this one is of "production"`)
	p.want(2, "-approved staging.json", "say so with -environment")
	p.want(2, "-environment staging -approved nameless.json", "names no environment")
	p.want(2, "-environment=", "check that it is set")
}

func TestAccApprovalOfAnUnknownNameCoversOnlyItsEntry(t *testing.T) {
	backend, w := onSimulator(t)
	p := pipeline{w, backend, t}
	const code = `resource "terraform_data" "pattern" { input = "orders-*" }
resource "kibana_role" "clerk" {
  name          = "clerk"
  elasticsearch = { indices = [%s] }
}`
	const restricted = `{ names = [terraform_data.pattern.output], privileges = ["read"], query = jsonencode({ term = { region = "east" } }) }`
	p.Config(code, restricted)
	p.plan().want(0, "", "read on (not known until apply): documents limited by a query")
	p.Write("approved.json", p.want(0, "-format json"))
	for entries, exitCode := range map[string]int{
		`{ names = [".security"], privileges = ["read"] }, ` + restricted:   0,
		`{ names = [terraform_data.pattern.output], privileges = ["all"] }`: 1,
	} {
		p.Config(code, entries)
		p.plan().want(exitCode, "-fail-on gain -approved approved.json")
	}
}

func TestAccReviewOfADeposedRole(t *testing.T) {
	backend, w := onSimulator(t)
	const role = "resource \"kibana_role\" \"ops\" {\nname = %q\nlifecycle { create_before_destroy = true }\n}"
	w.Config(role, "old").Apply().OK()
	backend.Sim.Inject(kibanasim.Fault{Match: kibanasim.On(http.MethodDelete, "/old"), Do: kibanasim.Reply(http.StatusBadRequest, "text/plain", "no")})
	if got := w.Config(role, "new").Apply(); got.ExitCode == 0 {
		t.Fatalf("want the delete to fail, got %s", got)
	}
	if got := (pipeline{w, backend, t}).plan().want(0, "", "create_before_destroy. The apply deletes its role, old."); strings.Contains(got, "moved") {
		t.Error(got)
	}
}

func TestAccReviewOfARedactedPlan(t *testing.T) {
	backend, w := onSimulator(t)
	const role = `resource "kibana_role" "clerk" {
	  name          = "clerk"
	  elasticsearch = { indices = [{ names = ["staff"], privileges = ["read"], query = sensitive(jsonencode({ term = { unit = %d } })) }] }
	}`
	w.Config(role, 1).Apply().OK()
	w.Config(role, 2)
	p := pipeline{w, backend, t}.plan()
	p.Write("plan.json", regexp.MustCompile(`"query":"\{[^,]*\}"`).ReplaceAllString(p.Read("plan.json"), `"query":"REDACTED_SENSITIVE"`))
	p.want(1, "-fail-on high", "+ possibly more documents of staff", "Sensitive values of kibana_role.clerk are redacted")
}
