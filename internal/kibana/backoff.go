package kibana

import (
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

// longestRetryAfter keeps a wild Retry-After from stalling a run.
const longestRetryAfter = 2 * time.Minute

// backoffs start short, for a single lost request. The first six, less their jitter, outlast a restart of 45 s.
var backoffs = []time.Duration{
	500 * time.Millisecond, 1500 * time.Millisecond, 4 * time.Second, 10 * time.Second, 20 * time.Second, 30 * time.Second,
}

// pause is the wait after a failed attempt, counted from 0. Retry-After can only lengthen it.
func pause(attempt int, header http.Header) time.Duration {
	backoff := backoffs[min(attempt, len(backoffs)-1)]
	asked := retryAfter(header)
	if asked > 0 {
		asked += rand.N(backoffs[0] / 2)
	}
	return max(asked, backoff-rand.N(backoff/4))
}

func retryAfter(header http.Header) time.Duration {
	// DefaultBackoff reads the header only beside 429 and 503; gateways send it with 502 and 504 too.
	asked := retryablehttp.DefaultBackoff(0, 0, 0, &http.Response{StatusCode: http.StatusServiceUnavailable, Header: header})
	return min(max(asked, 0), longestRetryAfter)
}

// mostAskedFor bounds the sum of one call's waits for Retry-After.
func mostAskedFor(retries int) time.Duration {
	const (
		atLeast, forEachRetry = 3 * time.Minute, 30 * time.Second
		// mostRetries keeps the product from overflowing.
		mostRetries = 100_000
	)
	return max(atLeast, time.Duration(min(retries, mostRetries))*forEachRetry)
}
