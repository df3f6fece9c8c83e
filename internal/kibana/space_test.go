package kibana_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/kibana"
)

const (
	spaceJSON     = "application/json"
	spaceNotFound = `{"statusCode":404,"error":"Not Found","message":"Not Found"}`
)

var spacePears = kibana.Space{ID: "pears", Name: "Pears"}

// spaceServer starts a simulator that holds the given spaces, and a client that retries once.
func spaceServer(t *testing.T, spaces ...kibana.Space) (*kibanasim.Server, *kibana.Client) {
	t.Helper()
	sim := kibanasim.New(kibanasim.Config{Anonymous: true})
	server := httptest.NewServer(sim)
	t.Cleanup(server.Close)
	client := kibana.NewClient(kibana.Config{BaseURL: server.URL, Timeout: time.Minute, MaxRetries: 1})
	for _, space := range spaces {
		if _, err := client.CreateSpace(t.Context(), space); err != nil {
			t.Fatal(err)
		}
	}
	sim.ClearRequests()
	return sim, client
}

func spaceBodies(sim *kibanasim.Server) []string {
	var bodies []string
	for _, request := range sim.Requests() {
		bodies = append(bodies, string(request.Body))
	}
	return bodies
}

func TestSpaceBodiesHaveNoUnsetKey(t *testing.T) {
	t.Parallel()
	full := kibana.Space{
		ID: "pears", Name: "Pears", Description: "Ripe", Initials: "PE", Color: "#aabb00", ImageURL: "data:image/png,",
		DisabledFeatures: []string{"ml"}, Solution: "classic",
	}
	sim, client := spaceServer(t)
	_, err := client.CreateSpace(t.Context(), spacePears)
	for _, step := range [][2]kibana.Space{{spacePears, spacePears}, {spacePears, full}, {full, spacePears}} {
		_, updateErr := client.UpdateSpace(t.Context(), step[0], step[1])
		err = errors.Join(err, updateErr)
	}
	want := []string{
		`{"id":"pears","name":"Pears"}`,
		`{"id":"pears","name":"Pears"}`,
		`{"id":"pears","name":"Pears","color":"#aabb00","disabledFeatures":["ml"],"solution":"classic",` +
			`"description":"Ripe","initials":"PE","imageUrl":"data:image/png,"}`,
		`{"id":"pears","name":"Pears","description":"","initials":"","imageUrl":""}`,
	}
	if diff := cmp.Diff(want, spaceBodies(sim)); diff != "" || err != nil {
		t.Errorf("got the error %v, and bodies (-want +got):\n%s", err, diff)
	}
}

func TestSpaceRepliesThatAreNotTheSpace(t *testing.T) {
	t.Parallel()
	for name, effect := range map[string]kibanasim.Effect{
		"empty object":    kibanasim.Reply(200, spaceJSON, `{}`),
		"null":            kibanasim.Reply(200, spaceJSON, `null`),
		"empty list":      kibanasim.Reply(200, spaceJSON, `[]`),
		"list of nothing": kibanasim.Reply(200, spaceJSON, `[{}]`),
		"no name":         kibanasim.Reply(200, spaceJSON, `{"id":"pears"}`),
		"another space":   kibanasim.Reply(200, spaceJSON, `{"id":"plums","name":"Plums"}`),
		"wrong type":      kibanasim.Reply(200, spaceJSON, `{"id":"pears","name":"Pears","disabledFeatures":"ml"}`),
		"HTML":            kibanasim.Reply(200, "text/html", `<html>Log in</html>`),
		"proxy's 404":     kibanasim.Reply(404, "text/plain", `no route`),
		"wrong base path": kibanasim.Reply(404, spaceJSON, spaceNotFound),
	} {
		t.Run(name, func(t *testing.T) {
			sim, client := spaceServer(t, spacePears)
			sim.Inject(kibanasim.Fault{Do: effect})
			_, getErr := client.GetSpace(t.Context(), "pears")
			_, listErr := client.ListSpaces(t.Context())
			_, createErr := client.CreateSpace(t.Context(), spacePears)
			_, updateErr := client.UpdateSpace(t.Context(), spacePears, spacePears)
			for call, err := range map[string]error{
				"get": getErr, "list": listErr, "create": createErr, "update": updateErr,
				"delete": client.DeleteSpace(t.Context(), "pears"),
			} {
				if !kibana.IsKind(err, kibana.NotKibana) {
					t.Errorf("%s: got %v, want an error of kind NotKibana", call, err)
				}
			}
		})
	}
}

func TestSpaceIsMissingOnlyIfTheListAgrees(t *testing.T) {
	t.Parallel()
	sim, client := spaceServer(t, spacePears)
	if _, err := client.GetSpace(t.Context(), "plums"); !kibana.IsKind(err, kibana.Missing) {
		t.Errorf("reading a missing space: got %v", err)
	}
	if err := client.DeleteSpace(t.Context(), "plums"); err != nil {
		t.Errorf("deleting a missing space: got %v", err)
	}

	sim.Inject(kibanasim.Fault{Match: kibanasim.On("", "/pears"), Do: kibanasim.Reply(404, spaceJSON, spaceNotFound)})
	_, err := client.GetSpace(t.Context(), "pears")
	for _, err := range []error{err, client.DeleteSpace(t.Context(), "pears")} {
		if !kibana.IsKind(err, kibana.NotKibana) || !strings.Contains(err.Error(), "list of spaces") {
			t.Errorf("a 404 for a listed space: got %v", err)
		}
	}
}

func TestSpaceReturningToClassicIsWrittenAgainIfItsListWasIgnored(t *testing.T) {
	t.Parallel()
	from := kibana.Space{ID: "pears", Name: "Pears", Solution: "oblt"}
	to := kibana.Space{ID: "pears", Name: "Pears", Solution: "classic", DisabledFeatures: []string{"ml"}}
	sim, client := spaceServer(t, from)
	ignored := kibanasim.Reply(200, spaceJSON, `{"id":"pears","name":"Pears","solution":"classic","disabledFeatures":[]}`)
	sim.Inject(kibanasim.Fault{Times: 1, Do: ignored})
	if got, err := client.UpdateSpace(t.Context(), from, to); err != nil || !cmp.Equal(got, to) {
		t.Errorf("got %+v and %v, want %+v", got, err, to)
	}
}

func TestSpaceCreateClaimsOnlyWhatMayBeItsOwn(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		existing        []kibana.Space
		fault           kibanasim.Effect
		seen, different bool
		claimed         bool
	}{
		"reply lost":            {fault: kibanasim.LoseReply(), claimed: true},
		"reply cut off":         {fault: kibanasim.CutOff(), claimed: true},
		"reply lost, different": {fault: kibanasim.LoseReply(), different: true},
		"in doubt, seen before": {existing: []kibana.Space{spacePears}, fault: kibanasim.LoseReply(), seen: true},
		"never in doubt":        {existing: []kibana.Space{spacePears}, fault: kibanasim.Overloaded()},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sim, client := spaceServer(t, test.existing...)
			store := kibana.NewSpaceStore(client)
			if test.seen {
				if taken, err := store.IsTaken(t.Context(), "pears"); !taken {
					t.Fatalf("found no rival: %v", err)
				}
			}
			sim.Inject(kibanasim.Fault{Match: kibanasim.On(http.MethodPost, ""), Times: 1, Do: test.fault})
			got, err := store.Create(t.Context(), spacePears, func(kibana.Space) bool { return !test.different })
			if test.claimed && (err != nil || got.ID != "pears") || !test.claimed && !kibana.IsKind(err, kibana.Exists) {
				t.Errorf("got %+v and %v, want claimed = %t", got, err, test.claimed)
			}
		})
	}
}

func TestChecksOfSpaceIDsReadTheListOnce(t *testing.T) {
	t.Parallel()
	sim, client := spaceServer(t)
	store := kibana.NewSpaceStore(client)
	for _, id := range []string{"a", "b", "c"} {
		if taken, err := store.IsTaken(t.Context(), id); taken || err != nil {
			t.Fatalf("%s: got %t and %v", id, taken, err)
		}
	}
	lists := slices.DeleteFunc(sim.Requests(), func(r kibanasim.Request) bool { return r.Path != "/api/spaces/space" })
	if len(lists) != 1 {
		t.Errorf("read the list %d times", len(lists))
	}
}
