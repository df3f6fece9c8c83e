package kibana

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"sync"
	"syscall"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"
)

// These tests run on synctest's clock: their times are exact, and nothing waits.

func TestWhichStatusesAreRetried(t *testing.T) {
	for status, want := range map[int]int{
		408: 7, 429: 7, 502: 7, 503: 7, 504: 7, 520: 7, 521: 7, 522: 7, 523: 7, 524: 7, 530: 7, 500: 4,
		407: 1, 501: 1, 519: 1, 525: 1, 400: 1, 401: 1, 403: 1, 409: 1, 413: 1, 302: 1,
	} {
		synctest.Test(t, func(t *testing.T) {
			client, server := answering(status, "", "Location", "/elsewhere")
			if _, err := client.GetRole(t.Context(), "a"); err == nil || server.count("") != want {
				t.Errorf("status %d: got %d attempts and %v, want %d and an error", status, server.count(""), err, want)
			}
		})
	}
}

func TestWaits(t *testing.T) {
	for _, test := range []struct {
		status      int
		retryAfter  string
		least, most time.Duration
	}{
		{503, "", 375 * time.Millisecond, 500 * time.Millisecond},
		{503, "soon", 375 * time.Millisecond, 500 * time.Millisecond},
		{503, "30", 30 * time.Second, 31 * time.Second},
		{502, "30", 30 * time.Second, 31 * time.Second},
		{429, "Sat, 01 Jan 2000 00:01:00 GMT", time.Minute, 61 * time.Second},
		{429, "86400", 2 * time.Minute, 121 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			client, _ := fakeClient(func(n int, _ *http.Request) (*http.Response, error) {
				if n == 0 {
					return respond(test.status, "<html>", "Retry-After", test.retryAfter)
				}
				return respond(200, roleJSON("a"))
			})
			start := time.Now()
			if _, err := client.GetRole(t.Context(), "a"); err != nil || time.Since(start) < test.least || time.Since(start) > test.most {
				t.Errorf("%+v: waited %s, error %v", test, time.Since(start), err)
			}
		})
	}
}

func TestDefaultsOutlastARestart(t *testing.T) {
	for _, retryAfter := range []string{"", "30", "0", "1", "-5", "Fri, 31 Dec 1999 23:00:00 GMT"} {
		synctest.Test(t, func(t *testing.T) {
			// The jitter is random, so the least that it can give is checked as well.
			var least time.Duration
			for _, backoff := range backoffs[:6] {
				least += backoff * 3 / 4
			}
			start := time.Now()
			client, _ := fakeClient(func(int, *http.Request) (*http.Response, error) {
				if time.Since(start) <= 45*time.Second {
					return respond(503, "Kibana server is not ready yet", "Retry-After", retryAfter)
				}
				return respond(200, roleJSON("a"))
			})
			if _, err := client.GetRole(t.Context(), "a"); err != nil || least <= 45*time.Second {
				t.Errorf("Retry-After %q: got %v after %s, and waits of at least %s", retryAfter, err, time.Since(start), least)
			}
		})
	}
}

func TestALongRetryAfterIsObeyedOnlyOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, server := answering(http.StatusTooManyRequests, "<html>", "Retry-After", "120")
		start := time.Now()
		if _, err := client.GetRole(t.Context(), "a"); err == nil || time.Since(start) > 121*time.Second || len(server.requests) != 2 {
			t.Errorf("got %v after %s and %d requests", err, time.Since(start), len(server.requests))
		}
	})
}

func TestRetryAfterNeverShortensAWait(t *testing.T) {
	for _, retryAfter := range []string{"0", "1", "-5", "99999999999", "Fri, 31 Dec 1999 23:00:00 GMT"} {
		for attempt := range 100 {
			least := backoffs[min(attempt, len(backoffs)-1)] * 3 / 4
			if got := pause(attempt, http.Header{"Retry-After": {retryAfter}}); got < least || got > longestRetryAfter+time.Second {
				t.Errorf("Retry-After %q, attempt %d: got %s, want at least %s", retryAfter, attempt, got, least)
			}
		}
	}
}

func TestConnectionThatBreaksInTheBodyIsRetried(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, _ := fakeClient(func(n int, _ *http.Request) (*http.Response, error) {
			if n == 0 {
				return &http.Response{StatusCode: 200, Body: io.NopCloser(iotest.ErrReader(io.ErrUnexpectedEOF))}, nil
			}
			return respond(200, roleJSON("a"))
		})
		if _, err := client.GetRole(t.Context(), "a"); err != nil {
			t.Error(err)
		}
	})
}

func TestCertificateErrorFailsAtOnce(t *testing.T) {
	client, server := fakeClient(func(int, *http.Request) (*http.Response, error) {
		return nil, &tls.CertificateVerificationError{Err: io.EOF}
	})
	if _, err := client.GetRole(t.Context(), "a"); !IsKind(err, Certificate) || server.count("") != 1 {
		t.Errorf("got %d attempts and %v", server.count(""), err)
	}
}

// readMany reads 200 roles ten at a time, as Terraform does, and gives the time taken and the number of failures.
func readMany(ctx context.Context, client *Client) (time.Duration, int) {
	var (
		workers  sync.WaitGroup
		failures = make(chan error, 200)
		start    = time.Now()
	)
	for range 10 {
		workers.Go(func() {
			for range 20 {
				if _, err := client.GetRole(ctx, "a"); IsKind(err, Unavailable) || IsKind(err, Unreachable) || IsKind(err, Internal) {
					failures <- err
				}
			}
		})
	}
	workers.Wait()
	return time.Since(start), len(failures)
}

func TestDeadServerCostsOneBudget(t *testing.T) {
	const waits, timeouts = 66 * time.Second, 7 * 30 * time.Second
	refuse := func(*http.Request) (*http.Response, error) {
		return nil, &net.OpError{Op: "dial", Err: syscall.ECONNREFUSED}
	}
	for name, test := range map[string]struct {
		answeredBefore bool
		answer         func(*http.Request) (*http.Response, error)
		most           time.Duration
	}{
		"never answered, refuses": {false, refuse, 10 * time.Second},
		"never answered, silent":  {false, hang, 10 * time.Second},
		"connects, never answers": {false, func(req *http.Request) (*http.Response, error) { return hang(connect(req)) }, 30 * time.Second},
		"always 500":              {true, func(*http.Request) (*http.Response, error) { return respond(500, "") }, 6 * time.Second},
		"went down":               {true, refuse, waits},
		"went silent":             {true, hang, waits + timeouts + 30*time.Second},
		"not ready":               {false, func(*http.Request) (*http.Response, error) { return respond(503, "") }, waits},
		"slow gateway": {true, func(*http.Request) (*http.Response, error) {
			time.Sleep(10 * time.Second)
			return respond(504, "")
		}, waits + 80*time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			client, _ := fakeClient(func(_ int, req *http.Request) (*http.Response, error) { return test.answer(req) })
			if test.answeredBefore {
				client.health.answered(true)
			}
			if took, failures := readMany(t.Context(), client); took > test.most || failures != 200 {
				t.Errorf("%s: %d failures took %s, want 200 in at most %s", name, failures, took, test.most)
			}
		})
	}
}

func TestRetriesReturnOnceTheServerDoes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, _ := fakeClient(func(n int, _ *http.Request) (*http.Response, error) {
			if n < 7 || n == 8 {
				return respond(503, "")
			}
			return respond(200, roleJSON("a"))
		})
		for i, wantFailure := range []bool{true, false, false} {
			if _, err := client.GetRole(t.Context(), "a"); (err != nil) != wantFailure {
				t.Errorf("call %d: got %v", i, err)
			}
		}
	})
}

func TestSlowFirstRequestToALiveHostIsAwaited(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, server := fakeClient(func(n int, req *http.Request) (*http.Response, error) {
			if n == 0 {
				return hang(connect(req))
			}
			return respond(200, roleJSON("a"))
		})
		if _, err := client.GetRole(t.Context(), "a"); err != nil || server.count("GET /api/status") != 1 {
			t.Errorf("got %v after %q", err, server.requests)
		}
	})
}

func TestInterruptEndsAWaitAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, _ := answering(503, "", "Retry-After", "30")
		ctx, interrupt := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, interrupt)
		start := time.Now()
		if _, err := client.GetRole(ctx, "a"); !IsKind(err, Interrupted) || time.Since(start) != time.Second {
			t.Errorf("got %v after %s", err, time.Since(start))
		}
	})
}
