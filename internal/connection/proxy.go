package connection

import (
	"cmp"
	"net/url"
	"strings"

	"golang.org/x/net/http/httpproxy"
)

// SummaryProxyIgnored is the title of a Connection's ProxyWarning.
const SummaryProxyIgnored = "Proxy variable is ignored"

// proxyFor gives the proxy that the environment names for an endpoint, or nil. It warns of a variable that is no proxy's URL,
// and does not show the value, which may have a password.
func (s sources) proxyFor(baseURL string) (proxy *url.URL, warning string) {
	endpoint, err := url.Parse(baseURL)
	if err != nil {
		return nil, ""
	}
	variable := strings.ToUpper(endpoint.Scheme) + "_PROXY"
	if trim(s.getenv(variable)) == "" {
		variable = strings.ToLower(variable)
	}
	value := trim(s.getenv(variable))
	if value == "" {
		return nil, ""
	}
	if !strings.Contains(value, "://") {
		value = "http://" + value
	}
	if parsed, err := url.Parse(value); err != nil || parsed.Hostname() == "" {
		return nil, variable + " is not a proxy's URL, so Kibana is contacted without a proxy. Write http://host:port or " +
			"http://user:password@host:port, with special characters percent-encoded."
	}
	config := httpproxy.Config{HTTPProxy: value, HTTPSProxy: value, NoProxy: cmp.Or(s.getenv("NO_PROXY"), s.getenv("no_proxy"))}
	proxy, _ = config.ProxyFunc()(endpoint) // It fails only under CGI, which is not set.
	return proxy, ""
}
