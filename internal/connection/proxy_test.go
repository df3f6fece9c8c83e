package connection_test

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/kibana"
)

// wantText takes parts that the text must have, and after a ! those that it must not.
func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if text, isUnwanted := strings.CutPrefix(part, "!"); strings.Contains(got, text) == isUnwanted {
			t.Errorf("want %q in %s", part, got)
		}
	}
}

func TestHeadersFromTheEnvironment(t *testing.T) {
	var seen http.Request
	server := httptest.NewServer(echo(&seen))
	defer server.Close()
	environment := env{"KIBANA_ENDPOINT": server.URL, "KIBANA_HEADERS": "\uFEFF{\"x-token\": \"a\", \"Authorization\": \"Custom b\"}\r\n"}
	for want, code := range map[string]connection.Settings{
		"a Custom b ": {},
		"a ApiKey k ": {APIKey: new("k")},
		"  c":         {Headers: map[string]*string{"X-Other": new("c")}},
		"  ":          {Headers: map[string]*string{}},
	} {
		err := connect(t, code, environment)
		if got := seen.Header.Get("X-Token") + " " + seen.Header.Get("Authorization") + " " + seen.Header.Get("X-Other"); err != nil || got != want {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
	environment["KIBANA_API_KEY"] = "k"
	wantText(t, fmt.Sprint(connect(t, connection.Settings{}, environment)), "KIBANA_HEADERS gives a second way")
}

func TestProxyThatQuotesAPartOfAHeader(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "bad token hush1 or cookie hush2", http.StatusForbidden)
	}))
	defer server.Close()
	headers := `{"Authorization": "Bearer hush1", "Cookie": "a=b; session=hush2; c=d"}`
	err := connect(t, connection.Settings{}, env{"KIBANA_ENDPOINT": server.URL, "KIBANA_HEADERS": headers})
	wantText(t, connection.CommandFailure("delete", err).Error(), "bad token *** or cookie ***", "KIBANA_HEADERS", "!CLIENT_CERT")
}

func TestAdviceOnTLSNamesOneCause(t *testing.T) {
	url, certificate, _ := tlsServer(t, tls.RequireAnyClientCert)
	refused := connect(t, connection.Settings{Endpoint: &url, CACert: &certificate, MaxRetries: new(int64(2))}, nil)
	wantText(t, connection.Failure("delete", refused).Detail(), "Set client_cert", "!tls_server_name", "!ca_cert")
	nameless := &kibana.Error{Kind: kibana.Certificate, Cause: x509.HostnameError{Certificate: &x509.Certificate{}}}
	wantText(t, connection.Failure("delete", nameless).Detail(), "no subject alternative name", "!tls_server_name")
}

func TestMalformedVariableIsNamedAndNotShown(t *testing.T) {
	for variable, values := range map[string][]string{
		"KIBANA_HEADERS": {
			"X-Token: hush", `{"a": "hush"`, `["hush"]`, `{"a": ["hush"]}`, `{"hush": null}`, `{"a": "hush", "a": "hush"}`,
			`{"a: hush": ""}`, `{"a": "hush\nhush"}`, "null", `{"Host": "https://hush/"}`,
		},
		"KIBANA_REQUEST_TIMEOUT": {"hush", "0s", "30"},
		"KIBANA_MAX_RETRIES":     {"hush", "-1", "1.5"},
		"KIBANA_TLS_SERVER_NAME": {"hush hush", "hush/a", "https://"},
	} {
		for _, value := range values {
			_, err := connection.OpenForCommand(env{"KIBANA_ENDPOINT": "http://kibana.invalid", variable: value}.get, "test")
			wantText(t, fmt.Sprint(err), variable+" cannot be used", "!hush")
		}
	}
}

func TestTimeoutAndRetriesFromTheEnvironment(t *testing.T) {
	sim := kibanasim.New(kibanasim.Config{})
	server := httptest.NewServer(sim)
	defer server.Close()
	environment := env{"KIBANA_ENDPOINT": server.URL, "KIBANA_MAX_RETRIES": " 1\n"}
	sim.Inject(kibanasim.Fault{Do: kibanasim.NotReady("")})
	if err := connect(t, connection.Settings{}, environment); err == nil || len(sim.Requests()) != 2 {
		t.Errorf("got %d requests and %v", len(sim.Requests()), err)
	}
	sim.ClearFaults()
	sim.Inject(kibanasim.Fault{Do: kibanasim.Hang()})
	environment["KIBANA_REQUEST_TIMEOUT"] = "50ms"
	err := connect(t, connection.Settings{MaxRetries: new(int64(0))}, environment)
	wantText(t, connection.CommandFailure("delete", err).Error(), "raise KIBANA_REQUEST_TIMEOUT")
}

// The test server's certificate is for example.com and 127.0.0.1, and not for localhost.
func TestTunnel(t *testing.T) {
	url, certificate, _ := tlsServer(t, tls.NoClientCert)
	environment := env{"KIBANA_ENDPOINT": strings.Replace(url, "127.0.0.1", "localhost", 1), "KIBANA_HEADERS": `{"Host": "example.com"}`}
	trusting := connection.Settings{CACert: &certificate}
	err := connect(t, trusting, environment)
	wantText(t, connection.Failure("delete", err).Detail(), "valid for example.com", "set tls_server_name", "!ca_cert")
	wantText(t, connection.CommandFailure("delete", err).Error(), "set KIBANA_TLS_SERVER_NAME")

	for _, name := range []string{"example.com", " example.com:5601\n", "https://example.com/kb"} {
		environment["KIBANA_TLS_SERVER_NAME"] = name
		if err := connect(t, trusting, environment); err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
	wantText(t, connection.Failure("delete", connect(t, connection.Settings{}, environment)).Detail(), "set ca_cert", "!tls_server_name")
	trusting.TLSServerName = new("other.test")
	wantText(t, fmt.Sprint(connect(t, trusting, environment)), "not other.test")
}

func TestProxyThatDecodesSlashes(t *testing.T) {
	sim := kibanasim.New(kibanasim.Config{})
	direct := httptest.NewServer(sim)
	defer direct.Close()
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.URL.RawPath, r.RequestURI = "", r.URL.Path
		sim.ServeHTTP(w, r)
	}))
	defer proxy.Close()
	client := func(url string) *kibana.Client {
		conn, err := connection.OpenForCommand(env{"KIBANA_ENDPOINT": url, "KIBANA_USERNAME": kibanasim.Username, "KIBANA_PASSWORD": kibanasim.Password}.get, "test")
		if err != nil {
			t.Fatal(err)
		}
		return conn.Client
	}
	if err := client(direct.URL).PutRole(t.Context(), "team/a", kibana.Role{}, true); err != nil {
		t.Fatal(err)
	}
	behind := client(proxy.URL)
	_, readErr := behind.GetRole(t.Context(), "team/a")
	for _, err := range []error{readErr, behind.PutRole(t.Context(), "team/b", kibana.Role{}, true), behind.DeleteRole(t.Context(), "team/a")} {
		wantText(t, connection.Failure("reach it", err).Detail(), "has a slash", "%2F")
	}
	wantText(t, connection.Failure("create", client(proxy.URL+"/kb").PutRole(t.Context(), "b", kibana.Role{}, true)).Detail(), "base path", "!slash")
}

func TestRetriesAreAdvisedOnlyForWhatIsRetried(t *testing.T) {
	for status, want := range map[int]string{408: "max_retries", 429: "max_retries", 522: "max_retries", 501: "!max_retries", 526: "!max_retries"} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }))
		err := connect(t, connection.Settings{Endpoint: &server.URL, MaxRetries: new(int64(0))}, nil)
		wantText(t, connection.Failure("delete", err).Detail(), want, "!request_timeout", "! :")
		server.Close()
	}
}

func TestCommandNamesNoArgument(t *testing.T) {
	argument := regexp.MustCompile(`provider|\{|\b(username|password|headers) (or|and) |api_key|bearer_token|_cert|client_key|tls_server|request_timeout|max_retries`)
	var got []error
	for kind := kibana.Refused; kind <= kibana.Interrupted; kind++ {
		for _, status := range []int{0, 302, 403, 404, 502} {
			got = append(got, connection.CommandFailure("list", &kibana.Error{Kind: kind, Status: status}))
		}
	}
	for variable, value := range (env{"KIBANA_USERNAME": "a", "KIBANA_PASSWORD": "a", "KIBANA_CLIENT_CERT": "a", "KIBANA_CLIENT_KEY": "a", "KIBANA_ENDPOINT": ""}) {
		environment := env{"KIBANA_ENDPOINT": "http://kibana.invalid"}
		environment[variable] = value
		_, err := connection.OpenForCommand(environment.get, "test")
		got = append(got, err)
	}
	for _, err := range got {
		if err == nil || argument.MatchString(err.Error()) {
			t.Errorf("got %v", err)
		}
	}
}
