package role_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

func (f *fixture) faultNextPut(effect kibanasim.Effect) {
	f.backend.Sim.Inject(kibanasim.Fault{Match: kibanasim.On(http.MethodPut, ""), Times: 1, Do: effect})
}

func TestAccTemporaryFaultsAreRetried(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	effects := map[string]kibanasim.Effect{
		"not_ready":  kibanasim.NotReady("1"),
		"overloaded": kibanasim.Overloaded(),
		"dropped":    kibanasim.Drop(),
		"reply_lost": kibanasim.LoseReply(),
		"hang":       kibanasim.Hang(),
	}
	methods := []string{http.MethodGet, http.MethodPut, http.MethodDelete}
	config, created := f.backend.ProviderBlock(`request_timeout = "2s"`), acctest.Changes{}
	for name, effect := range effects {
		for _, method := range methods {
			f.backend.Sim.Inject(kibanasim.Fault{Match: kibanasim.On(method, "/api/security/role/"+name), Times: 1, Do: effect})
		}
		config += roleBlock(name, name, `description = "ours"`)
		created["kibana_role."+name] = "create"
	}
	f.backend.RunSteps(t, resource.TestCase{Steps: []resource.TestStep{{Config: config, ConfigPlanChecks: created.Planned()}}})

	for name := range effects {
		for _, method := range methods {
			sent := slices.DeleteFunc(f.requests(method), func(target string) bool { return !strings.Contains(target, "/"+name) })
			if len(sent) < 2 {
				t.Errorf("%s: want the %s retried, got %q", name, method, sent)
			}
		}
	}
	if left := f.backend.Sim.RoleNames(); len(left) > 0 {
		t.Errorf("the server still holds %q", left)
	}
}

func TestAccLostReplyWithoutRetriesEndsInState(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.faultNextPut(kibanasim.LoseReply())
	f.run(resource.TestStep{
		Config:        f.code(pasted(t, everything), f.backend.ProviderBlock(`max_retries = 0`)),
		PostApplyFunc: func() { f.wantOnServer(everything) },
	})
}

func TestAccInterruptedCreateEndsInState(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	written := make(chan struct{})
	f.faultNextPut(func(w http.ResponseWriter, r *http.Request, kibana http.Handler) {
		kibana.ServeHTTP(httptest.NewRecorder(), r)
		close(written)
		kibanasim.Hang()(w, r, kibana)
	})
	apply := f.role(`description = "ours"`).Command(acctest.CLI(t), "apply", "-auto-approve")
	if err := apply.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- apply.Wait() }()
	select {
	case err := <-ended:
		t.Fatalf("the apply ended before its write: %v", err)
	case <-written:
	}
	if err := apply.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	t.Log("the apply ended with:", <-ended)
	f.Plan().Quiet().WantChanges(nil)
}

func TestAccDroppedCreateNeverClaimsAnotherRole(t *testing.T) {
	const equal, other = `{"description": "ours"}`, `{"description": "theirs"}`
	t.Run("made meanwhile", func(t *testing.T) {
		f := onSimulator(t, kibanasim.Config{})
		f.faultNextPut(func(w http.ResponseWriter, r *http.Request, kibana http.Handler) {
			if err := f.backend.Sim.SeedRole(f.name, other); err != nil {
				t.Error(err)
			}
			kibanasim.Drop()(w, r, kibana)
		})
		f.role(`description = "ours"`).Apply().WantError("Role already exists")
		f.wantOnServer(other)
		f.wantInState(false)
	})
	t.Run("there before, and equal", func(t *testing.T) {
		f := onSimulator(t, kibanasim.Config{})
		f.seed(equal)
		f.faultNextPut(kibanasim.Drop())
		f.role(`description = "ours"`).Apply().WantError("Role already exists")
		f.wantOnServer(equal)
		f.wantInState(false)
	})
	t.Run("its own predecessor", func(t *testing.T) {
		f := onSimulator(t, kibanasim.Config{})
		f.role("description = \"ours\"\nlifecycle { create_before_destroy = true }").Apply().Quiet()
		f.faultNextPut(kibanasim.Drop())
		f.Apply("-replace="+address).WantError("Role already exists", "create_before_destroy")
		f.wantOnServer(equal)
		f.wantInState(true)
	})
}

func TestAccTwoResourcesWithOneName(t *testing.T) {
	// The latency is spent between createOnly's check and its write, where two requests would both pass.
	f := onSimulator(t, kibanasim.Config{Latency: 200 * time.Millisecond})
	f.Config(roleBlock("one", f.name, `description = "one"`)+roleBlock("two", f.name, `description = "two"`)).
		Apply().WantError("Role already exists", "another resource")

	state := f.State()
	if len(state) != 1 {
		t.Fatalf("want one role in state, got %v", state)
	}
	for _, winner := range state {
		f.wantOnServer(fmt.Sprintf(`{"description": %q}`, winner["description"]))
	}
}

func TestAccRefreshKeepsStateOnAStrangeReply(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.role(`description = "ours"`).Apply().Quiet()
	const json = "application/json"
	for name, effect := range map[string]kibanasim.Effect{
		"a proxy's 404":     kibanasim.Reply(http.StatusNotFound, "text/plain", "404 page not found"),
		"a wrong base path": kibanasim.Reply(http.StatusNotFound, json, `{"statusCode":404,"error":"Not Found","message":"Not Found"}`),
		"a login page":      kibanasim.Reply(http.StatusOK, "text/html", "<html>Sign in</html>"),
		"a redirect":        kibanasim.Reply(http.StatusFound, "text/plain", "", "Location", "/login"),
		"an empty object":   kibanasim.Reply(http.StatusOK, json, `{}`),
		"null":              kibanasim.Reply(http.StatusOK, json, `null`),
		"cut-off JSON":      kibanasim.CutOff(),
	} {
		t.Log(name)
		f.backend.Sim.ClearFaults()
		f.backend.Sim.Inject(kibanasim.Fault{Do: effect})
		f.Apply().WantError("Unexpected reply from the endpoint", "read role", f.name)
		if !strings.Contains(f.Read("terraform.tfstate"), `"ours"`) {
			t.Fatal("the role has left the state")
		}
	}
}

func TestAccFailedUpdateIsPlannedAgain(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.role(`description = "old"`).Apply().Quiet()
	f.faultNextPut(kibanasim.Reply(http.StatusRequestEntityTooLarge, "text/html", "<html>"))
	f.role(`description = "new"`).Apply().WantError("Request too large for Kibana", "update role", "413", "server.maxPayload")
	f.Plan("-refresh=false").WantChanges(updated)
}

func TestAccCredentialErrorsHaveTheirOwnAdvice(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.backend.Sim.AddUser(kibanasim.User{Name: "auditor", Password: "looking", Cluster: []string{"read_security"}})
	f.Env["KIBANA_USERNAME"] = "auditor"
	f.role(``).Plan().WantError("Kibana refused the credentials", "401", "unable to authenticate")
	f.Env["KIBANA_PASSWORD"] = "looking"
	f.Apply().WantError("Credentials lack a privilege", "create role", f.name, "403", "manage_security")
	f.faultNextPut(kibanasim.Reply(http.StatusForbidden, "text/html", "<html>Blocked</html>"))
	f.Apply().WantError("Unexpected reply from the endpoint", "403", "a proxy, a firewall")
}

func (f *fixture) countedRoles(count int, attributes string) {
	f.Config("resource \"kibana_role\" \"test\" {\ncount = %d\nname = \"role-${count.index}\"\n%s\n}", count, attributes)
}

func TestAccDeadServerCostsOneBudget(t *testing.T) {
	const roles, retries, parallelism = 200, 2, 10
	f := onSimulator(t, kibanasim.Config{})
	f.provider(fmt.Sprintf("max_retries = %d\nrequest_timeout = \"2s\"", retries))
	f.countedRoles(roles, ``)
	f.Apply().Quiet()

	for name, test := range map[string]struct {
		effect kibanasim.Effect
		// after is how many requests the remaining roles may make, since those cost no waiting.
		after int
	}{"503": {kibanasim.NotReady("1"), roles}, "hang": {kibanasim.Hang(), 0}} {
		f.backend.Sim.ClearFaults()
		f.backend.Sim.ClearRequests()
		f.backend.Sim.Inject(kibanasim.Fault{Do: test.effect})
		f.Plan().WantError("Kibana is not available")
		// Each worker may spend one budget, and one request on a probe. One of them asks for the list first.
		if got, most := len(f.backend.Sim.Requests()), parallelism*(retries+2)+1+test.after; got > most {
			t.Errorf("%s: got %d requests, want at most %d", name, got, most)
		}
	}
}

func TestAccRandomFaultsLoseNothing(t *testing.T) {
	const roles = 50
	f := onSimulator(t, kibanasim.Config{})
	f.provider(`max_retries = 20`)
	random := rand.New(rand.NewPCG(1, 2))
	effects := []kibanasim.Effect{
		kibanasim.NotReady("0"), kibanasim.Overloaded(), kibanasim.Drop(), kibanasim.LoseReply(),
		kibanasim.Reply(http.StatusBadGateway, "text/html", "<html>", "Retry-After", "0"),
	}
	// The waits grow, so no request meets more than two faults in a row.
	pick, inARow := 0, map[string]int{}
	for i, effect := range effects {
		f.backend.Sim.Inject(kibanasim.Fault{Do: effect, Match: func(r *http.Request) bool {
			if i == 0 {
				pick = random.IntN(5 * len(effects) / 2)
				key := r.Method + r.URL.Path
				inARow[key]++
				if pick >= len(effects) || inARow[key] > 2 {
					pick, inARow[key] = len(effects), 0
				}
			}
			return pick == i
		}})
	}

	for _, round := range []string{"first", "second"} {
		f.countedRoles(roles, features(`{ ml = ["read"] }`)+fmt.Sprintf(`description = "%s ${count.index}"`, round))
		f.Apply("-parallelism=50").Quiet()
	}
	log := f.backend.Sim.Requests()
	faulted := slices.DeleteFunc(slices.Clone(log), func(r kibanasim.Request) bool { return r.Status != 0 && r.Status < http.StatusTooManyRequests })
	if len(faulted) < len(log)/4 {
		t.Errorf("only %d of %d requests met a fault", len(faulted), len(log))
	}

	f.backend.Sim.ClearFaults()
	f.Plan().Quiet().WantChanges(nil)
	if inState, onServer := len(f.State()), len(f.backend.Sim.RoleNames()); inState != roles || onServer != roles {
		t.Errorf("got %d roles in state and %d on the server, want %d", inState, onServer, roles)
	}
	for i := range roles {
		wantOnServer(t, f.backend, fmt.Sprint("role-", i),
			fmt.Sprintf(`{"description": "second %d", "kibana": [{"spaces": ["sales"], "feature": {"ml": ["read"]}}]}`, i))
	}
}

func TestAccManyRolesTakeFewRequests(t *testing.T) {
	const roles = 60
	f := onSimulator(t, kibanasim.Config{})
	wantRequests := func(most int) {
		t.Helper()
		if got := len(f.backend.Sim.Requests()); got > most {
			t.Errorf("got %d requests, want at most %d", got, most)
		}
		f.backend.Sim.ClearRequests()
	}
	f.countedRoles(roles, features(`{ ml = ["read"] }`)+`description = "text"`)
	f.Apply().Quiet()
	wantRequests(roles + 40)
	f.Plan().Quiet().WantChanges(nil)
	wantRequests(20)
}

func TestAccRenameOutlastsAContentNetworksFailure(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	const role = `resource "kibana_role" "r" { name = "%d" }`
	f.Config(role, 0)
	f.Apply().Quiet()
	for _, status := range []int{408, 522, 524} {
		// The first write is carried out, or is not, before its answer is replaced.
		fault := kibanasim.Reply(status, "text/html", "<html>")
		if status != 522 {
			fault = afterServing(fault)
		}
		f.backend.Sim.Inject(kibanasim.Fault{Times: 1, Match: kibanasim.On(http.MethodPut, ""), Do: fault})
		f.Config(role, status)
		f.Apply().Quiet()
		if got := f.backend.Sim.RoleNames(); !slices.Equal(got, []string{fmt.Sprint(status)}) {
			t.Errorf("%d: got the roles %q", status, got)
		}
	}
}

func afterServing(answer kibanasim.Effect) kibanasim.Effect {
	return func(w http.ResponseWriter, r *http.Request, kibana http.Handler) {
		kibana.ServeHTTP(httptest.NewRecorder(), r)
		answer(w, r, kibana)
	}
}
