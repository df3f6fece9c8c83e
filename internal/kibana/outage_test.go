package kibana

import (
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

var outages = map[Kind]kibanasim.Effect{Unverified: kibanasim.ElasticsearchDown(), Internal: kibanasim.InternalError()}

func TestReplacementOutlastsAShortElasticsearchOutage(t *testing.T) {
	for kind, outage := range outages {
		synctest.Test(t, func(t *testing.T) {
			sim := kibanasim.New(kibanasim.Config{})
			store := NewRoleStore(simulated(sim, admin))
			if err := store.Delete(t.Context(), "a", nil); err != nil {
				t.Fatal(err)
			}
			start := time.Now()
			sim.Inject(kibanasim.Fault{Do: outage, Match: func(*http.Request) bool { return time.Since(start) < 4*time.Second }})
			err := store.Create(t.Context(), "a", Role{}, func(StoredRole) bool { return false })
			if _, stored := sim.StoredRole("a"); err != nil || !stored {
				t.Errorf("kind %d: got %v, stored: %t", kind, err, stored)
			}
		})
	}
}

func TestLongElasticsearchOutageCostsOneBudget(t *testing.T) {
	for kind, outage := range outages {
		synctest.Test(t, func(t *testing.T) {
			sim := kibanasim.New(kibanasim.Config{})
			sim.Inject(kibanasim.Fault{Do: outage})
			client := simulated(sim, admin)
			for _, want := range []int{4, 5} {
				if _, err := client.ListRoles(t.Context()); !IsKind(err, kind) || len(sim.Requests()) != want {
					t.Errorf("kind %d: got %v after %d requests, want %d", kind, err, len(sim.Requests()), want)
				}
			}
		})
	}
}

func TestRoleThatAlwaysFailsLeavesOthersTheirRetries(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sim := kibanasim.New(kibanasim.Config{})
		sim.Inject(kibanasim.Fault{Match: kibanasim.On(http.MethodPut, "/bad"), Do: kibanasim.InternalError()})
		client := simulated(sim, admin)
		if err := client.PutRole(t.Context(), "bad", Role{}, false); !IsKind(err, Internal) {
			t.Errorf("got %v", err)
		}
		for _, fault := range []kibanasim.Effect{kibanasim.NotReady(""), kibanasim.InternalError()} {
			sim.Inject(kibanasim.Fault{Times: 2, Do: fault})
			if err := client.PutRole(t.Context(), "good", Role{}, false); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestRefusedOrMissingCredentialsAreNotRetried(t *testing.T) {
	for want, login := range map[Kind]Login{Unauthenticated: {Username: "elastic", Password: "wrong"}, NoCredentials: {}} {
		sim := kibanasim.New(kibanasim.Config{})
		client := simulated(sim, login)
		// The status route answers anyone, which must not pass for being accepted.
		_, _ = client.GetRelease(t.Context())
		if _, err := client.ListRoles(t.Context()); !IsKind(err, want) || len(sim.Requests()) != 2 {
			t.Errorf("got %#v after %d requests, want the kind %d", err, len(sim.Requests()), want)
		}
	}
}

func TestOutageIsRetriedWhereNoCredentialsAreNeeded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sim := kibanasim.New(kibanasim.Config{Anonymous: true})
		client := simulated(sim, Login{})
		for range 2 {
			if _, err := client.ListRoles(t.Context()); err != nil {
				t.Error(err)
			}
			sim.Inject(kibanasim.Fault{Times: 1, Do: kibanasim.ElasticsearchDown()})
		}
	})
}
