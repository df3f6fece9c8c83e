package provider

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/role/model"
)

// The server answers nothing until it has been asked for the list and for the privileges. So a request that waits for the
// answer to another times out.
func TestNoRequestOfAPlanWaitsForAnother(t *testing.T) {
	t.Parallel()
	const parallelism = 10
	asked := map[string]chan struct{}{"/api/security/role": make(chan struct{}), "/api/security/privileges": make(chan struct{})}
	sim := kibanasim.New(kibanasim.Config{})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if arrived, isAwaited := asked[r.URL.Path]; isAwaited {
			close(arrived)
		}
		for _, arrived := range asked {
			select {
			case <-arrived:
			case <-r.Context().Done():
				return
			}
		}
		sim.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)

	s := route{true, map[string]int{}}.configure(t, server.URL, nil, false)
	var reads sync.WaitGroup
	for i := range parallelism {
		code := roleconfig.Of(t, fmt.Sprintf(`{"name": "r%d", "kibana": [{"spaces": ["a"], "feature": {"dev_tools": ["read"]}}]}`, i))
		state := model.Plan(code, model.Of(model.Shape.Null())).Planned
		put(sim, state.Name(), must(state.Body()))
		reads.Go(func() {
			read := must(s.ReadResource(t.Context(), &tfprotov6.ReadResourceRequest{TypeName: model.TypeName, CurrentState: wire(state.Raw)}))
			for _, d := range read.Diagnostics {
				t.Errorf("%s: %s", d.Summary, d.Detail)
			}
		})
	}
	reads.Wait()
}
