package kibana

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"path"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

const listRequest = "GET " + rolesPath

// listingStore has the roles "listed" and "unlisted", of which the list shows only the first, with a description that
// tells it from a single read. Its single reads are used up.
func listingStore(t *testing.T, list func() (*http.Response, error)) (*RoleStore, *fakeServer) {
	t.Helper()
	client, server := fakeClient(func(_ int, req *http.Request) (*http.Response, error) {
		switch name := path.Base(req.URL.Path); {
		case req.Method != http.MethodGet:
			return respond(204, "")
		case req.URL.Path == rolesPath:
			return list()
		case name == "listed" || name == "unlisted":
			return respond(200, roleJSON(name))
		}
		return respond(404, errorJSON(404, "[{}]: undefined"))
	})
	store := NewRoleStore(client)
	for i := range singleReads {
		if _, found, err := store.FindExisting(t.Context(), fmt.Sprint(i)); found || err != nil || server.count(listRequest) > 0 {
			t.Fatalf("read %d: found %t, %v, after %q", i, found, err, server.requests)
		}
	}
	return store, server
}

func goodList() (*http.Response, error) {
	return respond(200, `[{"name": "listed", "description": "from the list", "elasticsearch": {}, "kibana": []}]`)
}

func TestListIsReadOnceForAllWhoWait(t *testing.T) {
	release := make(chan struct{})
	store, server := listingStore(t, func() (*http.Response, error) {
		<-release
		return goodList()
	})
	var callers sync.WaitGroup
	for i := range 50 {
		callers.Go(func() {
			if _, found, err := store.FindExisting(t.Context(), fmt.Sprint("new", i)); found || err != nil {
				t.Errorf("found %t, %v", found, err)
			}
		})
	}
	close(release)
	callers.Wait()
	role, _, err := store.Refresh(t.Context(), "listed")
	if err != nil || role.Role.Description != "from the list" || server.count("") != singleReads+1 {
		t.Errorf("got %+v, %v after %q", role, err, server.requests)
	}
}

func TestRoleMissingFromTheListIsConfirmed(t *testing.T) {
	store, server := listingStore(t, goodList)
	for name, want := range map[string]bool{"unlisted": true, "gone": false} {
		if _, found, err := store.Refresh(t.Context(), name); found != want || err != nil || server.count(listRequest+"/"+name) != 1 {
			t.Errorf("%s: found %t, %v after %q", name, found, err, server.requests)
		}
	}
}

func TestWriteDropsTheRoleFromTheSnapshot(t *testing.T) {
	for name, write := range map[string]func(*RoleStore) error{
		"create": func(s *RoleStore) error { return s.Create(t.Context(), "listed", Role{}, nil) },
		"update": func(s *RoleStore) error {
			return s.Update(t.Context(), "listed", Role{}, func(StoredRole, bool) error { return nil })
		},
		"delete": func(s *RoleStore) error { return s.Delete(t.Context(), "listed", nil) },
	} {
		store, _ := listingStore(t, goodList)
		if _, found, _ := store.FindExisting(t.Context(), "listed"); !found || write(store) != nil {
			t.Fatalf("%s: could not find or write the role", name)
		}
		if role, _, err := store.Refresh(t.Context(), "listed"); err != nil || role.Role.Description != "" {
			t.Errorf("%s: got %+v, %v", name, role, err)
		}
	}
}

func TestFailedListFallsBackAtOnce(t *testing.T) {
	for _, status := range []int{200, 403, 503} {
		synctest.Test(t, func(t *testing.T) {
			store, server := listingStore(t, func() (*http.Response, error) { return respond(status, "<html>", "Retry-After", "30") })
			start := time.Now()
			for range 3 {
				if _, found, err := store.Refresh(t.Context(), "listed"); !found || err != nil {
					t.Errorf("status %d: found %t, %v", status, found, err)
				}
			}
			if server.count(listRequest) != 1 || time.Since(start) != 0 || store.client.health.patience().Err() != nil {
				t.Errorf("status %d: waited %s, or gave up retrying, after %q", status, time.Since(start), server.requests)
			}
		})
	}
}

func TestWhenACreateClaimsTheRoleItFinds(t *testing.T) {
	for name, test := range map[string]struct {
		// first is the status of the first PUT, and 0 for a broken connection.
		first                   int
		seenBefore, equal, want bool
	}{
		"reply lost":            {0, false, true, true},
		"gateway timed out":     {504, false, true, true},
		"role differs":          {0, false, false, false},
		"name seen before":      {0, true, true, false},
		"clearly turned away":   {429, false, true, false},
		"conflict at the first": {409, false, true, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			puts := 0
			client, _ := fakeClient(func(_ int, req *http.Request) (*http.Response, error) {
				if req.Method == http.MethodGet {
					return respond(200, roleJSON("a"))
				}
				puts++
				if puts > 1 {
					return respond(409, errorJSON(409, "exists"))
				}
				if test.first == 0 {
					return nil, io.EOF
				}
				return respond(test.first, errorJSON(test.first, "no"))
			})
			store := NewRoleStore(client)
			if test.seenBefore {
				if _, found, _ := store.FindExisting(t.Context(), "a"); !found {
					t.Fatal("want a rival")
				}
			}
			err := store.Create(t.Context(), "a", Role{}, func(StoredRole) bool { return test.equal })
			if (err == nil) != test.want || (err != nil && !IsKind(err, Exists)) {
				t.Errorf("%s: got %v", name, err)
			}
		})
	}
}

func TestJavaScriptNameIsNeverOverwrittenBlindly(t *testing.T) {
	for status, want := range map[int]Kind{200: Exists, 403: NotKibana} {
		client, server := fakeClient(func(_ int, req *http.Request) (*http.Response, error) {
			if req.Method == http.MethodGet {
				return respond(status, roleJSON("toString"))
			}
			return respond(409, errorJSON(409, "exists"))
		})
		if err := NewRoleStore(client).Create(t.Context(), "toString", Role{}, nil); !IsKind(err, want) || server.count("") != 2 {
			t.Errorf("status %d: got %v after %q", status, err, server.requests)
		}
	}
}

func TestCheckedUpdateSeesTheLiveRole(t *testing.T) {
	sim := kibanasim.New(kibanasim.Config{})
	store := NewRoleStore(simulated(sim, admin))
	seed := func(description string) {
		if err := sim.SeedRole("a", `{"description": "`+description+`"}`); err != nil {
			t.Fatal(err)
		}
	}
	seed("at plan")
	for range singleReads + 1 {
		if _, _, err := store.Refresh(t.Context(), "a"); err != nil {
			t.Fatal(err)
		}
	}
	seed("since")

	refusal := errors.New("refused")
	for _, test := range []struct {
		name    string
		verdict error
		want    string
	}{{"a", refusal, "since"}, {"a", nil, "since"}, {"a", nil, "ours"}, {"gone", refusal, ""}, {"gone", nil, ""}} {
		err := store.Update(t.Context(), test.name, Role{Description: "ours"}, func(now StoredRole, found bool) error {
			if now.Role.Description != test.want || found != (test.want != "") {
				t.Errorf("%+v: got %+v, found: %t", test, now, found)
			}
			return test.verdict
		})
		if !errors.Is(err, test.verdict) {
			t.Errorf("%+v: got %v", test, err)
		}
	}

	sim.ClearRequests()
	sim.Inject(kibanasim.Fault{Times: 1, Do: kibanasim.CutOff()})
	if err := store.Update(t.Context(), "a", Role{}, func(StoredRole, bool) error { return nil }); err == nil || len(sim.Requests()) != 1 {
		t.Errorf("after a failed read: got %v and %d requests", err, len(sim.Requests()))
	}
}
