package kibana

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

const maxReplyBytes = 256 << 20

var errReplyTooLarge = errors.New("the reply is larger than 256 MiB")

// bufferedTransport logs each attempt and reads its whole reply, so that a connection that breaks in the body is
// retried like one that breaks before it.
type bufferedTransport struct {
	next  http.RoundTripper
	limit int64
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
	body, err := io.ReadAll(io.LimitReader(resp.Body, t.limit+1))
	if err = errors.Join(err, resp.Body.Close()); err != nil {
		return nil, err
	}
	if int64(len(body)) > t.limit {
		return nil, errReplyTooLarge
	}
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return resp, nil
}
