package kibana

import (
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
)

func TestFiftyCallersKeepTheirConnections(t *testing.T) {
	const callers = 50
	var (
		arrived     sync.WaitGroup
		connections atomic.Int64
	)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		// No request is answered until all have come, so each needs a connection of its own.
		arrived.Done()
		arrived.Wait()
		w.WriteHeader(http.StatusNoContent)
	}))
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	defer server.Close()

	client := NewClient(Config{BaseURL: server.URL})
	client.health.answered(true)
	for range 2 {
		var round sync.WaitGroup
		arrived.Add(callers)
		for range callers {
			round.Go(func() {
				if err := client.DeleteRole(t.Context(), "a"); err != nil {
					t.Error(err)
				}
			})
		}
		round.Wait()
	}
	if got := connections.Load(); got != callers {
		t.Errorf("got %d connections, want %d", got, callers)
	}
}
