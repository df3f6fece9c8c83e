package kibana

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync"
	"time"
)

const (
	// firstAnswerLimit is how long a host that has never answered is waited for, so that the run ends within 10 s.
	firstAnswerLimit = 8 * time.Second
	// probeAfter is when a silent host is asked for its status, to tell one slow request from a dead host.
	probeAfter = 3 * time.Second
	// slowFailure is the length of a failed attempt that is too long to spend again on every role.
	slowFailure = time.Second
)

var (
	errNeverAnswered = fmt.Errorf("the host has not answered within %s", firstAnswerLimit)
	errOthersGaveUp  = errors.New("another request has used up its retries")
)

// health is what the calls of one client know of the server together, so that a dead one costs one retry budget.
type health struct {
	mu          sync.Mutex
	anyAnswer   bool
	lastSuccess time.Time
	// waits is cancelled from when a call runs out of retries until a call succeeds.
	waits    context.Context
	endWaits context.CancelFunc
	// dead is why no further request is made.
	dead error
}

func newHealth() *health {
	h := &health{}
	h.waits, h.endWaits = context.WithCancel(context.Background())
	return h
}

// answered records a reply; usable is false for one that asks us to come back later.
func (h *health) answered(usable bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.anyAnswer = true
	if !usable {
		return
	}
	h.lastSuccess, h.dead = time.Now(), nil
	if h.waits.Err() != nil {
		h.waits, h.endWaits = context.WithCancel(context.Background())
	}
}

// exhaust records a call that used up its retries. Later calls get one attempt each if failing is quick, and none if
// it is slow and nothing else is getting through.
func (h *health) exhaust(lastAttempt time.Time, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.endWaits()
	netErr, ok := errors.AsType[net.Error](err)
	slow := ok && netErr.Timeout() || time.Since(lastAttempt) > slowFailure
	if slow && !h.lastSuccess.After(lastAttempt) {
		h.dead = errOthersGaveUp
	}
}

// abandon stops all waiting and all further requests.
func (h *health) abandon(cause error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.endWaits()
	h.dead = cause
}

func (h *health) hopeless() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.dead == nil {
		return nil
	}
	return fmt.Errorf("not sent, because %w", h.dead)
}

func (h *health) hasAnswered() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.anyAnswer
}

// patience is done while calls should not wait to retry.
func (h *health) patience() context.Context {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.waits
}

// awaitFirstAnswer ends a call if the host stays silent. It returns when the call does.
func (c *Client) awaitFirstAnswer(ctx context.Context, end context.CancelCauseFunc) {
	probe := time.AfterFunc(probeAfter, func() { c.probe(ctx) })
	defer probe.Stop()
	select {
	case <-ctx.Done():
	case <-time.After(firstAnswerLimit):
		if !c.health.hasAnswered() {
			end(errNeverAnswered)
		}
	}
}

func (c *Client) probe(ctx context.Context) {
	request, err := c.newRequest(ctx, call{method: http.MethodGet, path: statusPath})
	if err != nil || c.health.hasAnswered() {
		return
	}
	if resp, err := c.http.Do(request.Request); err == nil {
		_ = resp.Body.Close()
		c.health.answered(false)
	}
}
