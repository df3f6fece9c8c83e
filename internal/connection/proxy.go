package connection

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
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
	noProxy := cmp.Or(s.getenv("NO_PROXY"), s.getenv("no_proxy"))
	if value == "" || isExempt(endpoint, noProxy) {
		return nil, ""
	}
	if !strings.Contains(value, "://") {
		value = "http://" + value
	}
	proxy, err = url.Parse(value)
	if err != nil || !isProxyURL(proxy) {
		return nil, variable + " is not a proxy's URL, so Kibana is contacted without a proxy. Write http://host:port or " +
			"http://user:password@host:port, with special characters percent-encoded."
	}
	return proxy, ""
}

// isProxyURL takes an @ after the host for the end of a password that has a /, ? or #, and so was read as the host.
func isProxyURL(u *url.URL) bool {
	_, portErr := strconv.ParseUint(cmp.Or(u.Port(), "0"), 10, 16)
	hasScheme := slices.Contains([]string{"http", "https", "socks5", "socks5h"}, u.Scheme)
	return hasScheme && u.Hostname() != "" && portErr == nil && !strings.Contains(u.Path+u.RawQuery+u.Fragment, "@")
}

// isExempt reports an endpoint that NO_PROXY lists, or that is on this machine.
func isExempt(endpoint *url.URL, noProxy string) bool {
	const anyProxy = "proxy.invalid"
	config := httpproxy.Config{HTTPProxy: anyProxy, HTTPSProxy: anyProxy, NoProxy: noProxy}
	proxy, err := config.ProxyFunc()(endpoint)
	return err == nil && proxy == nil
}
