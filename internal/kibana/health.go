package kibana

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

// slowFailure is the length of a failed attempt that is too long to spend again on every role.
const slowFailure = time.Second

var errOthersGaveUp = errors.New("another request has used up its retries")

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
	// silent is why no further advisory request is made to a host that has never answered.
	silent error
	// ambiguousSpent is set from when a call runs out of retries on ambiguous answers until a call succeeds.
	ambiguousSpent bool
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
	h.anyAnswer, h.silent = true, nil
	if !usable {
		return
	}
	h.lastSuccess, h.dead, h.ambiguousSpent = time.Now(), nil, false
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
	slow := isTimeout(err) || time.Since(lastAttempt) > slowFailure
	if slow && !h.lastSuccess.After(lastAttempt) {
		h.dead = errOthersGaveUp
	}
}

// exhaustAmbiguous records a call whose answers stayed ambiguous. The fault may be that one role's, so other calls go on.
func (h *health) exhaustAmbiguous() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.ambiguousSpent = true
}

func (h *health) retriesAmbiguous() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return !h.ambiguousSpent
}

// abandon stops all waiting and all further requests to a host that has never answered. An advisory call stops only
// others like it.
func (h *health) abandon(by effort, cause error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if by.isAdvisory() {
		h.silent = cause
		return
	}
	h.endWaits()
	h.dead = cause
}

// hopeless gives the reason not to make a call, if there is one.
func (h *health) hopeless(e effort) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	cause := h.dead
	if cause == nil && e.isAdvisory() {
		cause = h.silent
	}
	if cause == nil || e == confirming && h.anyAnswer {
		return nil
	}
	return fmt.Errorf("not sent, because %w", cause)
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
