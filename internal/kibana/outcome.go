package kibana

import (
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"strings"
)

// outcome is what one attempt says of the next.
type outcome int

const (
	// settled is a success, or a failure that another attempt would only repeat.
	settled outcome = iota
	// passing is a server or network that is down or busy.
	passing
	// suspect is what Kibana answers while it cannot reach Elasticsearch, but also to a request that will always fail.
	suspect
)

func (c *Client) outcomeOfReply(got reply) outcome {
	switch {
	case isPassingStatus(got.status):
		return passing
	case got.status == http.StatusInternalServerError,
		got.status == http.StatusUnauthorized && c.kindOf(got.status, messageOf(got)) == Unverified:
		return suspect
	}
	return settled
}

func outcomeOfError(err error) outcome {
	if kind := kindOfError(err); kind == Unavailable || kind == Interrupted {
		return passing
	}
	return settled
}

// These are Cloudflare's own statuses for a server behind it that it cannot reach, or that does not answer.
const (
	firstOriginFailure = 520
	originTimeout      = 524
	originNotFound     = 530
)

func isPassingStatus(status int) bool {
	switch status {
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable,
		http.StatusGatewayTimeout, originNotFound:
		return true
	}
	return firstOriginFailure <= status && status <= originTimeout
}

// isGatewayTimeout reports a proxy that stopped waiting, while Kibana may still be at work.
func isGatewayTimeout(status int) bool {
	return status == http.StatusRequestTimeout || status == http.StatusGatewayTimeout || status == originTimeout
}

// isCertificateError reports a TLS failure that a second attempt would only repeat.
func isCertificateError(err error) bool {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return true
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return true
	}
	// crypto/tls reports the server's alerts, such as a refused client certificate, only as an operation, and a
	// certificate that it cannot parse only as text.
	return failedOperation(err) == "remote error" || errors.Is(err, http.ErrSchemeMismatch) ||
		strings.Contains(err.Error(), "tls: failed to parse certificate")
}

// isProxyRefusal reports a proxy that will not open a tunnel, as opposed to one that cannot reach Kibana.
func isProxyRefusal(err error) bool {
	if tunnel, ok := errors.AsType[tunnelError](err); ok {
		return tunnel.status < http.StatusInternalServerError && !isPassingStatus(tunnel.status)
	}
	return failedOperation(err) == "socks connect" && strings.Contains(err.Error(), "authentication")
}

// wasNotSent reports a failure from before Kibana could have seen the request.
func wasNotSent(err error) bool {
	_, noTunnel := errors.AsType[tunnelError](err)
	operation := failedOperation(err)
	return noTunnel || operation == "dial" || operation == "proxyconnect" || operation == "socks connect" || isCertificateError(err)
}

func isTimeout(err error) bool {
	failure, ok := errors.AsType[net.Error](err)
	return ok && failure.Timeout()
}

func failedOperation(err error) string {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Op
	}
	return ""
}
