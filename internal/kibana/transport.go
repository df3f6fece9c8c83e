package kibana

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/hashicorp/go-cleanhttp"
	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// idleConnections lets `-parallelism=50` reuse every connection.
const idleConnections = 64

func newTransport(cfg Config) *http.Transport {
	transport := cleanhttp.DefaultPooledTransport()
	transport.TLSClientConfig = cfg.TLS
	transport.TLSHandshakeTimeout = cfg.Timeout
	transport.MaxIdleConnsPerHost = idleConnections
	// HTTP/2 keeps a connection on which a request timed out. Pings drop a silent one before that, so the retry
	// gets a new one.
	transport.HTTP2 = &http.HTTP2Config{SendPingTimeout: cfg.Timeout / 3, PingTimeout: cfg.Timeout / 2}
	useProxy(transport, cfg)
	return transport
}

func (c *Client) httpClient(limits limits) *http.Client {
	return &http.Client{
		Transport: bufferedTransport{next: c.transport, limits: limits},
		Timeout:   c.timeout,
		// A redirect would carry the headers elsewhere, or turn a write into a read.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// bufferedTransport logs each attempt and reads its whole reply, so that a connection that breaks in the body is
// retried like one that breaks before it.
type bufferedTransport struct {
	next   http.RoundTripper
	limits limits
}

func (t bufferedTransport) RoundTrip(req *http.Request) (*http.Response, error) {
	start := time.Now()
	resp, err := t.read(req)

	status := 0
	if err == nil {
		status = resp.StatusCode
	}
	tflog.Debug(req.Context(), "Kibana request", map[string]any{
		"method":   req.Method,
		"path":     req.URL.RequestURI(),
		"status":   status,
		"duration": time.Since(start).Round(time.Microsecond).String(),
	})
	return resp, err
}

func (t bufferedTransport) read(req *http.Request) (*http.Response, error) {
	if req.Method != http.MethodGet && req.Context().Err() == nil {
		ctx, release := withGrace(req.Context())
		defer release()
		req = req.WithContext(ctx)
	}
	resp, err := t.next.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	limit := t.limits.bytes() + 1
	if resp.StatusCode >= http.StatusMultipleChoices {
		limit = maxErrorBytes
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, int64(limit)))
	if err = errors.Join(err, resp.Body.Close()); err != nil {
		return nil, err
	}
	if len(body) > t.limits.bytes() {
		return nil, tooLarge("it has over %d MiB", t.limits.mebibytes)
	}
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return resp, nil
}
