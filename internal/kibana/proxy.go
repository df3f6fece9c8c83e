package kibana

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"net/url"
)

// useProxy sends all of a transport's requests through the configured proxy, or through none.
func useProxy(transport *http.Transport, cfg Config) {
	transport.Proxy = http.ProxyURL(cfg.Proxy)
	transport.OnProxyConnectResponse = func(_ context.Context, proxy *url.URL, _ *http.Request, resp *http.Response) error {
		if resp.StatusCode != http.StatusOK {
			return tunnelError{proxy: proxy.Host, status: resp.StatusCode}
		}
		return nil
	}
	if cfg.Proxy == nil || cfg.Proxy.Scheme != "https" || cfg.TLS == nil || cfg.TLS.ServerName == "" {
		return
	}
	// net/http would expect Kibana's name of the proxy too. It uses this dialer for the proxy alone, and not inside the tunnel.
	dialer := &tls.Dialer{NetDialer: &net.Dialer{Timeout: cfg.Timeout}, Config: cfg.TLS.Clone()}
	dialer.Config.ServerName = ""
	transport.DialTLSContext = dialer.DialContext
}

// forwardsPlainly reports a proxy that is given each request's whole URL, as against one that opens a tunnel.
func forwardsPlainly(proxy, target *url.URL) bool {
	return proxy != nil && target.Scheme == "http" && (proxy.Scheme == "http" || proxy.Scheme == "https")
}

// tunnelError is a proxy's answer to CONNECT, of which net/http would keep only the proxy's own wording.
type tunnelError struct {
	proxy  string
	status int
}

func (e tunnelError) Error() string {
	return fmt.Sprintf("the proxy %s answered %s", e.proxy, statusName(e.status))
}
