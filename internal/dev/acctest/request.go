package acctest

import (
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"
)

// plainClient shares nothing with the provider's client, so that tests see the server as it is.
var plainClient = &http.Client{
	Timeout:       time.Minute,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Do sends one authenticated request, with no retries or redirects. The path is escaped and may have a query.
func (b *Backend) Do(t testing.TB, method, path, body string) (status int, reply []byte) {
	t.Helper()
	return send(t, b.newRequest(t, method, path, body))
}

func (b *Backend) newRequest(t testing.TB, method, path, body string) *http.Request {
	t.Helper()
	// Not t.Context, which has ended by the time that cleanups run.
	request, err := http.NewRequestWithContext(context.Background(), method, b.URL+path, strings.NewReader(body))
	if err != nil {
		t.Fatalf("%s %s: %v", method, path, err)
	}
	request.SetBasicAuth(b.Username, b.Password)
	request.Header.Set("kbn-xsrf", "true")
	if body != "" {
		request.Header.Set("Content-Type", "application/json")
	}
	return request
}

func send(t testing.TB, request *http.Request) (status int, reply []byte) {
	t.Helper()
	response, err := plainClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	reply, err = io.ReadAll(response.Body)
	if err != nil {
		t.Fatalf("%s %s: %v", request.Method, request.URL.RequestURI(), err)
	}
	return response.StatusCode, reply
}
