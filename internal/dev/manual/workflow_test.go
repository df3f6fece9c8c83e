package manual

import (
	"encoding/base64"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/dev/mirror"
)

func TestWorkflowPutsNoExpressionInAScript(t *testing.T) {
	t.Parallel()
	scripts := 0
	for _, job := range readWorkflow(t).Jobs {
		for _, step := range job.Steps {
			if step.Run != "" {
				scripts++
			}
			if strings.Contains(step.Run, "${{") {
				t.Errorf("the shell would run the value of an expression in %q: pass it through env", step.Name)
			}
		}
	}
	if scripts == 0 {
		t.Error("the workflow has no script")
	}
}

func TestAccWorkflowFromPullRequestToNightlyDrift(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux does SSL_CERT_FILE make the CLI trust the mirror")
	}
	e := copyExample(t, "guides/gitops")
	url := e.serveMirror()
	e.Run("providers", "lock", "-net-mirror="+url+"/").OK()
	r := runner{e, map[string]string{
		"vars.PROVIDER_MIRROR":               url,
		"vars.DRIFT_ISSUE":                   "9",
		"github.token":                       "token",
		"github.event.pull_request.html_url": "https://github.example/team/roles/pull/1",
	}, t.TempDir()}
	staging := e
	staging.backend = acctest.NewSimulator(t, kibanasim.Config{})
	for name, server := range map[string]example{"staging": staging, "production": e} {
		r.contexts["matrix.environment in "+name] = name
		r.contexts["vars[format('KIBANA_ENDPOINT_{0}', matrix.environment)] in "+name] = server.backend.URL
		r.contexts["secrets[format('KIBANA_READ_KEY_{0}', matrix.environment)] in "+name] = server.keyWith("read_security")
		r.contexts["secrets.KIBANA_WRITE_KEY in "+name] = server.keyWith("manage_security")
	}

	environment := "staging"
	want := func(event, commit, failedStep, inSummary string) jobResult {
		t.Helper()
		got := r.on(event, commit, environment)
		if got.failedStep != failedStep || !strings.Contains(got.summary, inSummary) {
			t.Fatalf("%s: want the failed step %q and %q in the summary, got %+v", event, failedStep, inSummary, got)
		}
		return got
	}

	const unreviewed = "Stop at a gain that nobody reviewed"
	want("push", r.push("direct"), unreviewed, "team-support")
	got := want("pull_request", "first", "", "team-support")
	if got.comment != got.summary || !strings.Contains(got.comment, "https://github.example/team/roles/actions/runs/7") ||
		!strings.Contains(got.log, "staging: 2 roles gain access") {
		t.Errorf("want a comment that links to the log, and the review in that, got %+v", got)
	}
	want("push", r.merge("pushed-after-first"), unreviewed, "team-support")
	environment = "production"
	want("pull_request", "first", "", "team-support")
	environment = "staging"
	staging.wantRoles()
	merged := r.merge("first")
	want("push", merged, "", "every gain is approved")
	staging.wantRoles("team-sales", "team-support")

	environment = "production"
	want("push", merged, "", "every gain is approved")
	e.wantRoles("team-sales", "team-support")
	want("schedule", "", "", "No role gains or loses access")

	// Between the approval and the merge, someone revokes a role. Another pull request then shows that, and gives it back.
	e.edit(`"sales", "support"`, `"sales", "support", "legal"`)
	want("pull_request", "second", "", "team-legal")
	e.backend.DeleteRole(t, "team-sales")
	want("push", r.merge("second"), unreviewed, "given back")
	e.wantRoles("team-support")
	want("pull_request", "third", "", "given back")
	want("push", r.merge("third"), "", "")
	want("push", "merge-of-first", "Fetch the reviews that were approved", "")
	e.wantRoles("team-legal", "team-sales", "team-support")

	// A merge queue brings two pull requests in one push. Neither review has the other's gain.
	e.edit(`"sales", "support"`, `"sales", "support", "legal", "hr"`)
	want("pull_request", "hr", "", "team-hr")
	e.edit(`"sales", "support"`, `"sales", "support", "legal", "ops"`)
	want("pull_request", "ops", "", "team-ops")
	e.edit(`"sales", "support"`, `"sales", "support", "legal", "hr", "ops"`)
	if got := want("merge_group", "queued", "", "team-hr"); got.comment != "" {
		t.Errorf("got the comment %q", got.comment)
	}
	r.merge("hr")
	want("push", r.merge("ops"), "", "every gain is approved")

	// The pull request is reopened after its approval, and its new review has a gain that nobody read.
	e.edit(`"sales", "support"`, `"sales", "support", "legal", "hr", "ops", "late"`)
	want("pull_request", "reopened", "", "team-late")
	r.approve("reopened")
	e.backend.DeleteRole(t, "team-hr")
	want("pull_request", "reopened", "", "given back")
	want("push", r.merge("reopened"), unreviewed, "1 gain is not approved")
	// A review of one environment approves nothing in another.
	environment = "staging"
	want("pull_request", "staged", "", "team-late")
	environment = "production"
	want("push", r.merge("staged"), unreviewed, "given back")
	want("pull_request", "again", "", "given back")
	want("push", r.merge("again"), "", "every gain is approved")

	e.Write("admin.tf", `resource "kibana_role" "admin" {
  name          = "admin"
  elasticsearch = { cluster = ["all"], indices = [{ names = ["payroll"], privileges = ["read"] }, { names = ["orders-*"], privileges = ["read"] }] }
}`)
	if got := want("pull_request", "admin", "Fail on a critical gain", "(protected)"); !strings.Contains(got.comment, "every tenant") {
		t.Errorf("got the comment %q", got.comment)
	}
	saved, _ := filepath.Glob(r.github + "/artifacts/*/review.json")
	e.Write("accepted/production/admin.json", read(t, saved[len(saved)-1]))
	want("pull_request", "admin", "", "Critical gains")
	e.Write("admin.tf", "")

	const payroll = `{"elasticsearch": {"indices": [{"names": ["payroll"], "privileges": ["read"]}]}}`
	e.backend.PutRole(t, "team-sales", payroll)
	e.backend.PutRole(t, "made-by-hand", payroll)
	if got := want("schedule", "", "Fail on access that is not in the code", "(protected)"); !strings.Contains(got.comment, "check of production failed") {
		t.Errorf("got the comment %q", got.comment)
	}
	e.backend.DeleteRole(t, "made-by-hand")
	e.backend.PutRole(t, "team-sales", `{"elasticsearch": {"cluster": ["monitor"]}, "kibana": [{"spaces": ["sales"], "base": ["read"]}]}`)
	want("schedule", "", "Fail on any other drift", "the plan undoes this")

	e.edit(`base = ["read"]`, `base = ["read"], featur = {}`)
	want("pull_request", "fourth", "Find misspelled keys", "")
}

// serveMirror serves the provider as a network mirror, and leaves the example with no setting but trust in that.
func (e example) serveMirror() (url string) {
	dir := e.t.TempDir()
	pkg, err := mirror.Load(acctest.Binary(e.t), "1.2.3")
	e.must(err)
	_, err = pkg.Pack(dir)
	e.must(err)
	e.must(mirror.Index(dir))
	server := httptest.NewTLSServer(http.FileServer(http.Dir(dir)))
	e.t.Cleanup(server.Close)
	e.Write("ca.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})))
	e.Env = map[string]string{"SSL_CERT_FILE": e.Dir + "/ca.pem"}
	return server.URL
}

func (e example) keyWith(privilege string) string {
	e.backend.Sim.AddUser(kibanasim.User{Name: privilege, APIKeyID: privilege, APIKey: "key", Cluster: []string{privilege}})
	return base64.StdEncoding.EncodeToString([]byte(privilege + ":key"))
}

func TestTheGuideQuotesTheWorkflow(t *testing.T) {
	t.Parallel()
	guide, _, _ := strings.Cut(read(t, root+"/docs/guides/gitops.md"), "## Other pipelines")
	workflow := strings.Join(strings.Fields(read(t, examples+"/guides/gitops/roles.yml")), " ")
	quotes := regexp.MustCompile("(?s)```shell\n(.*?)```").FindAllStringSubmatch(guide, -1)
	if len(quotes) == 0 {
		t.Error("the guide quotes nothing")
	}
	for _, quote := range quotes {
		if !strings.Contains(workflow, strings.Join(strings.Fields(quote[1]), " ")) {
			t.Errorf("the workflow lacks\n%s", quote[1])
		}
	}
}
