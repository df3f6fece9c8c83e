package kibana

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

var creates = map[string]func(context.Context, *Client) error{
	"role": func(ctx context.Context, client *Client) error {
		return NewRoleStore(client).Create(ctx, "a", Role{}, func(StoredRole) bool { return true })
	},
	"space": func(ctx context.Context, client *Client) error {
		_, err := NewSpaceStore(client).Create(ctx, Space{ID: "a", Name: "a"}, func(Space) bool { return true })
		return err
	},
}

// succeed answers a create or a read of the role or the space "a".
func succeed(req *http.Request) (*http.Response, error) {
	switch {
	case strings.HasPrefix(req.URL.Path, spacesPath):
		return respond(200, `{"id": "a", "name": "a", "disabledFeatures": []}`)
	case req.Method == http.MethodGet:
		return respond(200, roleJSON("a"))
	}
	return respond(204, "")
}

func TestInterruptedCreateIsSettled(t *testing.T) {
	const never = time.Hour
	for kind, create := range creates {
		for name, test := range map[string]struct {
			interruptAt, write, read, took time.Duration
			requests                       int
			created, inDoubt               bool
		}{
			"before the write":   {0, 0, 0, 0, 0, false, false},
			"the write finishes": {time.Second, 2 * time.Second, 0, 2 * time.Second, 1, true, false},
			"the read finds it":  {time.Second, never, 0, time.Second + interruptGrace, 2, true, false},
			"nothing answers":    {time.Second, never, never, time.Second + 2*interruptGrace, 2, false, true},
		} {
			synctest.Test(t, func(t *testing.T) {
				client, server := fakeClient(func(n int, req *http.Request) (*http.Response, error) {
					select {
					case <-time.After([]time.Duration{test.write, test.read}[n]):
						return succeed(req)
					case <-req.Context().Done():
						return hang(req)
					}
				})
				client.health.answered(true)
				ctx, interrupt := context.WithCancel(t.Context())
				time.AfterFunc(test.interruptAt, interrupt)
				synctest.Wait()

				start := time.Now()
				err := create(ctx, client)
				failure, failed := errors.AsType[*Error](err)
				if (err == nil) != test.created || failed && (failure.Kind != Interrupted || failure.InDoubt != test.inDoubt) ||
					time.Since(start) != test.took || server.count("") != test.requests {
					t.Errorf("%s, %s: got %#v after %s and %q", kind, name, err, time.Since(start), server.requests)
				}
			})
		}
	}
}

func TestCreateWhoseRepliesAllTimeOutIsConfirmed(t *testing.T) {
	for kind, create := range creates {
		for _, readsAnswer := range []bool{true, false} {
			synctest.Test(t, func(t *testing.T) {
				client, server := fakeClient(func(_ int, req *http.Request) (*http.Response, error) {
					if req.Method == http.MethodGet && readsAnswer {
						return succeed(req)
					}
					return hang(req)
				})
				client.health.answered(true)
				if err := create(t.Context(), client); (err == nil) != readsAnswer || server.count("") != 1+client.maxRetries+1 {
					t.Errorf("%s, reads answer %t: got %v after %q", kind, readsAnswer, err, server.requests)
				}
			})
		}
	}
}
