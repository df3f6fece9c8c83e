package kibana

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const (
	firstWait = 500 * time.Millisecond
	longWait  = 16 * time.Second
	// longestRetryAfter keeps a wild Retry-After from stalling a run.
	longestRetryAfter = 2 * time.Minute
)

// effort is how hard a call tries.
type effort int

const (
	// essential calls use the whole retry budget, and their failure tells other calls to stop waiting.
	essential effort = iota
	// optional calls fetch something that the caller can do without.
	optional
	// once calls have a fallback, whose budget they must not spend.
	once
	// confirming calls learn the outcome of a write. They are essential, and get one attempt even after that write's
	// failure has stopped other calls.
	confirming
)

func (e effort) retries(budget int) int {
	switch e {
	case optional:
		return min(budget, 2)
	case once:
		return 0
	default:
		return budget
	}
}

// attempts follows one call through its retries.
type attempts struct {
	health *health
	cancel context.CancelCauseFunc
	// stopWaiting disarms the interruption of the current wait.
	stopWaiting func() bool

	started time.Time
	last    reply
	lastErr error
	// failing is set while the last attempt is one that would be retried.
	failing bool
}

// send makes the attempts of one call, and returns the outcome of the last.
func (c *Client) send(parent context.Context, req call) (reply, error) {
	if err := parent.Err(); err != nil {
		return reply{}, err
	}
	if err := c.health.hopeless(); err != nil && (req.effort != confirming || !c.health.hasAnswered()) {
		return reply{}, err
	}
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	if !c.health.hasAnswered() {
		go c.awaitFirstAnswer(ctx, cancel)
	}

	request, err := c.newRequest(ctx, req)
	if err != nil {
		return reply{}, err
	}
	a := &attempts{health: c.health, cancel: cancel, started: time.Now(), stopWaiting: func() bool { return false }}
	retrier := &retryablehttp.Client{
		HTTPClient:   c.http,
		RetryMax:     req.effort.retries(c.maxRetries),
		RetryWaitMin: firstWait,
		RetryWaitMax: longWait,
		CheckRetry:   a.check,
		Backoff:      a.wait,
		PrepareRetry: a.restart,
	}
	// check has recorded the outcome, which Do loses when a wait is interrupted.
	if resp, err := retrier.Do(request); err == nil {
		_ = resp.Body.Close()
	}
	a.stopWaiting()

	switch cause := context.Cause(ctx); {
	case !a.failing:
	case parent.Err() != nil:
		return a.last, parent.Err()
	case errors.Is(cause, errNeverAnswered):
		if a.lastErr != nil && !errors.Is(a.lastErr, cause) && !errors.Is(a.lastErr, context.Canceled) {
			cause = errors.Join(cause, withoutURL(a.lastErr))
		}
		c.health.abandon(cause)
		return a.last, cause
	case cause == nil && (req.effort == essential || req.effort == confirming):
		c.health.exhaust(a.started, a.lastErr)
	}
	return a.last, a.lastErr
}

func (c *Client) newRequest(ctx context.Context, req call) (*retryablehttp.Request, error) {
	request, err := retryablehttp.NewRequestWithContext(ctx, req.method, c.baseURL+req.path, nil)
	if err != nil {
		return nil, err
	}
	request.Header = c.headers.Clone()
	if host := c.headers.Get("Host"); host != "" {
		request.Host = host
	}
	if req.body == nil {
		return request, nil
	}
	request.Header.Set("Content-Type", "application/json; Elastic-Api-Version="+apiVersion)
	return request, request.SetBody(req.body)
}

func (a *attempts) check(ctx context.Context, resp *http.Response, err error) (bool, error) {
	a.last, a.lastErr = reply{inDoubt: a.last.inDoubt}, err
	if err != nil {
		a.failing = !isCertificateError(err) && !errors.Is(err, errReplyTooLarge)
		a.last.inDoubt = a.last.inDoubt || (a.failing && !isDialError(err))
		return a.failing && ctx.Err() == nil, nil
	}

	a.last.status, a.last.header = resp.StatusCode, resp.Header
	a.last.body, a.lastErr = io.ReadAll(resp.Body)
	// A gateway's error, or Elasticsearch failing to clear its role cache, can follow a write that was made.
	a.last.inDoubt = a.last.inDoubt || resp.StatusCode >= http.StatusInternalServerError
	a.failing = isPassingStatus(resp.StatusCode)
	a.health.answered(!a.failing)
	return a.failing, nil
}

// wait gives the pause before the next attempt, and arranges to end it if another call runs out of retries.
func (a *attempts) wait(first, longest time.Duration, attempt int, resp *http.Response) time.Duration {
	a.stopWaiting = context.AfterFunc(a.health.patience(), func() { a.cancel(errOthersGaveUp) })

	backoff := retryablehttp.DefaultBackoff(first, longest, attempt, nil)
	if resp != nil && resp.Header.Get("Retry-After") != "" {
		// DefaultBackoff reads the header only beside 429 and 503; gateways send it with 502 and 504 too.
		busy := &http.Response{StatusCode: http.StatusServiceUnavailable, Header: resp.Header}
		asked := retryablehttp.DefaultBackoff(first, longest, attempt, busy)
		return min(asked, longestRetryAfter) + rand.N(first/2)
	}
	return backoff/2 + rand.N(backoff/2)
}

func (a *attempts) restart(*http.Request) error {
	if !a.stopWaiting() {
		// The interruption came just as the wait ended, and would cut the next attempt short.
		return errOthersGaveUp
	}
	a.started = time.Now()
	return nil
}

func isPassingStatus(status int) bool {
	switch status {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return false
}

// isCertificateError reports a TLS failure that a second attempt would only repeat.
func isCertificateError(err error) bool {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return true
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return true
	}
	// crypto/tls reports the server's alerts, such as a refused client certificate, only in this way.
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "remote error" || errors.Is(err, http.ErrSchemeMismatch)
}

func isDialError(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "dial"
}
