package connection_test

import (
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/kibana"
)

func TestAdvicePointsAtTheCause(t *testing.T) {
	for _, test := range []struct {
		password      string
		fault         kibanasim.Effect
		summary       string
		want, wantNot []string
	}{
		{"", nil, "No credentials for Kibana", []string{"No credentials were sent", "api_key"}, []string{"expired"}},
		{"wrong", nil, "Kibana refused the credentials", []string{"unable to authenticate", "password"}, []string{"Elasticsearch"}},
		{
			kibanasim.Password, kibanasim.ElasticsearchDown(), "Kibana could not verify the credentials",
			[]string{"cannot reach Elasticsearch"}, []string{"password", "expired"},
		},
		{
			kibanasim.Password, kibanasim.InternalError(), "Kibana had an internal error",
			[]string{"this role", "Kibana's log", "cannot reach Elasticsearch"}, []string{"request_timeout"},
		},
		{
			kibanasim.Password, kibanasim.ProxyWantsCredentials(), "Proxy refused the request",
			[]string{"407", "proxy's credentials", "HTTPS_PROXY"}, []string{"request_timeout", "may have made the change"},
		},
		{kibanasim.Password, kibanasim.NotReady(""), "Kibana is not available", []string{"max_retries"}, nil},
	} {
		sim := kibanasim.New(kibanasim.Config{})
		if test.fault != nil {
			sim.Inject(kibanasim.Fault{Do: test.fault})
		}
		server := httptest.NewServer(sim)
		t.Cleanup(server.Close)
		code := connection.Settings{Endpoint: &server.URL, MaxRetries: new(int64(0))}
		if test.password != "" {
			code.Username, code.Password = new(kibanasim.Username), &test.password
		}
		conn, err := connection.Open(code, env{}.get, "test")
		if err != nil {
			t.Fatal(err)
		}

		got := connection.Failure(`update role "a"`, conn.Client.PutRole(t.Context(), "a", kibana.Role{}, false))
		if got.Summary() != test.summary {
			t.Errorf("got %v, want %q", got, test.summary)
		}
		for _, want := range test.want {
			if !strings.Contains(got.Detail(), want) {
				t.Errorf("%s: want %q in %s", test.summary, want, got.Detail())
			}
		}
		for _, wantNot := range test.wantNot {
			if strings.Contains(got.Detail(), wantNot) {
				t.Errorf("%s: want no %q in %s", test.summary, wantNot, got.Detail())
			}
		}
	}
}
