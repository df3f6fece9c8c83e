package connection_test

import (
	"compress/gzip"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/connection"
)

// No request is sent through a proxy to a loopback address, so these tests name a host that only their own proxy sees.

func TestProxyIsAskedForTheEndpointAndNotTheHostHeader(t *testing.T) {
	var seen http.Request
	proxy := httptest.NewServer(echo(&seen))
	defer proxy.Close()
	environment := env{"KIBANA_ENDPOINT": "http://kibana.invalid:5601/kb", "KIBANA_HEADERS": `{"Host": "other.invalid"}`, "HTTP_PROXY": proxy.URL}
	if err := connect(t, connection.Settings{}, environment); err != nil || !strings.HasPrefix(seen.RequestURI, "http://kibana.invalid:5601/kb/api/") {
		t.Errorf("the proxy was asked for %q, with the error %v", seen.RequestURI, err)
	}
}

func TestServerNameIsNotUsedForAnHTTPSProxy(t *testing.T) {
	var seen http.Request
	kibana := httptest.NewTLSServer(echo(&seen))
	defer kibana.Close()
	proxy := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.TLS.ServerName != "" {
			t.Errorf("the proxy was greeted as %s", r.TLS.ServerName)
		}
		tunnel(t, w, kibana.Listener.Addr().String())
	}))
	defer proxy.Close()

	// All test servers have one certificate, for example.com and 127.0.0.1.
	authority := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: kibana.Certificate().Raw}))
	environment := env{"KIBANA_ENDPOINT": "https://kibana.invalid", "KIBANA_TLS_SERVER_NAME": "example.com", "https_proxy": proxy.URL}
	if err := connect(t, connection.Settings{CACert: &authority}, environment); err != nil || seen.TLS.ServerName != "example.com" {
		t.Errorf("got %v", err)
	}
}

// tunnel answers a CONNECT, and joins the client to the address.
func tunnel(t *testing.T, w http.ResponseWriter, address string) {
	t.Helper()
	server, dialErr := new(net.Dialer).DialContext(t.Context(), "tcp", address)
	client, _, err := http.NewResponseController(w).Hijack()
	if err != nil || dialErr != nil {
		t.Error(err, dialErr)
		return
	}
	t.Cleanup(func() { _, _ = client.Close(), server.Close() })
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() { _, _ = io.Copy(server, client) }()
	go func() { _, _ = io.Copy(client, server) }()
}

func TestProxyVariableThatCannotBeParsedIsNamed(t *testing.T) {
	for value, isBroken := range map[string]bool{
		"http://hush:hush%zz@proxy:3128": true, "http://hush:hush#hush@proxy:3128": true, "hush proxy": true, "http://": true,
		"htp://proxy:3128": true, "http://hush:1#hush@proxy": true, "proxy:99999": true, "socks5://proxy:1080": false,
		"proxy:3128": false, "http://hush:hush%40@proxy:3128": false, " http://proxy:3128\n": false, "": false,
	} {
		conn, err := connection.OpenForCommand(env{"KIBANA_ENDPOINT": "https://kibana.invalid", "https_proxy": value}.get, "test")
		if err != nil || (conn.ProxyWarning != "") != isBroken {
			t.Fatalf("%q: got %+v and %v", value, conn, err)
		}
		if isBroken {
			wantText(t, conn.ProxyWarning, "https_proxy", "!hush")
		}
	}
}

func TestAcceptEncodingLeavesRepliesReadable(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Content-Encoding", "gzip")
		body := gzip.NewWriter(w)
		_, _ = io.WriteString(body, `[{"name": "a", "elasticsearch": {}, "kibana": []}]`)
		_ = body.Close()
	}))
	defer server.Close()
	conn, err := connection.OpenForCommand(env{"KIBANA_ENDPOINT": server.URL, "KIBANA_HEADERS": `{"accept-encoding": "gzip, br"}`}.get, "test")
	if err != nil {
		t.Fatal(err)
	}
	if roles, err := conn.Client.ListRoles(t.Context()); err != nil || len(roles) != 1 {
		t.Errorf("got %v and %v", roles, err)
	}
}
