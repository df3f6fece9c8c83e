package connection

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"path"
	"strings"

	"terraform-provider-kibana/internal/kibana"
)

const (
	summaryRefused         = "Kibana refused the request"
	summaryUnauthenticated = "Kibana refused the credentials"
	summaryNoCredentials   = "No credentials for Kibana"
	summaryUnverified      = "Kibana could not verify the credentials"
	summaryForbidden       = "Credentials lack a privilege"
	summaryUnlicensed      = "License does not cover this role"
	summaryTooLarge        = "Request too large for Kibana"
	summaryReplyTooLarge   = "Reply too large"
	summaryInternal        = "Kibana had an internal error"
	summaryProxy           = "Proxy refused the request"
	summaryUnavailable     = "Kibana is not available"
	summaryCertificate     = "TLS connection failed"
	summaryNotKibana       = "Unexpected reply from the endpoint"
	summaryInterrupted     = "Request interrupted"
)

// advise says what the user can do about a failure. It puts the names of settings in braces.
func advise(failure *kibana.Error) (summary, advice string) {
	switch failure.Kind {
	case kibana.NoCredentials:
		return summaryNoCredentials, "No credentials were sent, because none are configured. Set {username} and {password}, " +
			"{api_key} or {bearer_token}. An empty value counts as not set. If a proxy or a client certificate is meant to " +
			"authenticate the request, check that."
	case kibana.Unverified:
		return summaryUnverified, "Kibana gave no reason, which is how it answers while it cannot reach Elasticsearch. " +
			"Check that Elasticsearch is running, then try again. If it is, check that no proxy removes the Authorization " +
			"header, and that xpack.security.authc.http.schemes in kibana.yml allows this kind of credentials."
	case kibana.Unauthenticated:
		return summaryUnauthenticated, "Check {username} and {password}, {api_key} or {bearer_token}, " +
			"or an Authorization in {headers}. A key or token may have expired."
	case kibana.Forbidden:
		if isAboutSpaces(failure) {
			return summaryForbidden, `Managing spaces needs the Kibana base privilege "all" in every space ("*").`
		}
		return summaryForbidden, "Managing roles needs the Elasticsearch cluster privilege manage_security; " +
			"read_security is enough to read them. An API key needs it both in its own limits and in its owner's roles."
	case kibana.Unlicensed:
		return summaryUnlicensed, "query and field_security need a Platinum, Enterprise or trial license. Upgrade the " +
			"license. Removing them instead makes every document and field of those indices readable."
	case kibana.TooLarge:
		return summaryTooLarge, "Make it smaller, by using patterns or splitting a role in two, or raise " +
			"server.maxPayload in kibana.yml (1 MiB by default) and the limit of any proxy."
	case kibana.ReplyTooLarge:
		return summaryReplyTooLarge, "A reply that could use up the memory is not read. Check that {endpoint} is Kibana's. " +
			"If it is, look for a role or space that is far larger than the rest."
	case kibana.Internal:
		return summaryInternal, adviseOnInternalError(failure)
	case kibana.ProxyRefused:
		return summaryProxy, "The request did not reach Kibana. Check the proxy's credentials, which go in HTTPS_PROXY " +
			"or HTTP_PROXY as http://user:password@host:port with special characters percent-encoded, and that the proxy " +
			"allows Kibana's host and port. To connect without the proxy, add the host to NO_PROXY."
	case kibana.Unreachable:
		return summaryUnavailable, "Check that Kibana is running, that {endpoint} is right, and that this machine can " +
			"reach it or the proxy in HTTPS_PROXY or HTTP_PROXY. Then try again."
	case kibana.Unavailable:
		return summaryUnavailable, adviseOnOutage(failure)
	case kibana.Certificate:
		return summaryCertificate, adviseOnTLS(failure.Cause)
	case kibana.NotKibana:
		return summaryNotKibana, adviseOnOtherReply(failure)
	case kibana.Interrupted:
		return summaryInterrupted, "Run the command again."
	default:
		return summaryRefused, "Fix what Kibana's reason names, and try again."
	}
}

func adviseOnOutage(failure *kibana.Error) string {
	const check = "Check that Kibana is running and that {endpoint} is right, with its scheme, then try again."
	switch {
	case failure.TimedOut():
		return check + " For a slow server, raise {request_timeout}."
	case failure.IsRetried():
		return check + " To wait longer for a busy or restarting server, raise {max_retries}. Each retry also allows 30 seconds " +
			"of the waits that a server asks for with Retry-After."
	}
	return "Such an answer comes from a proxy in front of Kibana, and is not retried. Check {endpoint}, and how the proxy reaches Kibana."
}

func adviseOnTLS(cause error) string {
	mismatch, isMismatch := errors.AsType[x509.HostnameError](cause)
	// crypto/tls gives the server's alert only as text.
	alert := fmt.Sprint(cause)
	switch {
	case isMismatch && len(mismatch.Certificate.DNSNames)+len(mismatch.Certificate.IPAddresses) == 0:
		return "The certificate has no subject alternative name, so it is valid for no host. Have it issued again with one."
	case isMismatch:
		return "The certificate is for another name. If you reach Kibana through a tunnel or by its address, set " +
			"{tls_server_name} to a name in the certificate. Otherwise check {endpoint}."
	case isA[x509.CertificateInvalidError](cause):
		return "The certificate has expired, or may not be used in this way. Have it replaced, or check this machine's clock."
	case isA[*tls.CertificateVerificationError](cause):
		return "For a private certificate authority, set {ca_cert}. A certificate in it that cannot be parsed, such as one " +
			"with a negative serial number, is left out."
	case isA[tls.RecordHeaderError](cause) || errors.Is(cause, http.ErrSchemeMismatch):
		return "The server does not speak TLS on this port. Start {endpoint} with http://, or correct the port. But if HTTPS_PROXY or " +
			"HTTP_PROXY starts with https://, first try http:// there: the proxy may be the one that does not."
	case strings.Contains(alert, "protocol version"):
		return "The server must offer TLS 1.2 or later."
	case isA[*net.OpError](cause) && strings.Contains(alert, "certificate"):
		return "The server wants a client certificate that it trusts. Set {client_cert} and {client_key}."
	case isA[*net.OpError](cause):
		return "The server ended the handshake. If it asks for a client certificate, set {client_cert} and {client_key}. If it " +
			"serves only some names, set {tls_server_name}."
	}
	return "The server's certificate cannot be parsed. Have it replaced."
}

func isA[E error](err error) bool {
	_, is := errors.AsType[E](err)
	return is
}

func adviseOnOtherReply(failure *kibana.Error) string {
	// A proxy that does not decode the slash may refuse it.
	isUnrouted := failure.Status == http.StatusNotFound || failure.Status == http.StatusBadRequest
	switch {
	case isUnrouted && strings.Contains(path.Base(failure.URL), "%2F"):
		return "The name has a slash, which is sent as %2F. The likely cause is a proxy that decodes or refuses that. Have " +
			"the proxy pass the path as it is, or choose a name without a slash. If other names fail too, check {endpoint}."
	case failure.Status == http.StatusUnauthorized || failure.Status == http.StatusForbidden:
		advice := "The refusal is not in Kibana's format, so it comes from a proxy, a firewall or another service. Check " +
			"{endpoint}. If the proxy needs a header, set {headers}."
		if strings.HasPrefix(failure.URL, "https:") {
			advice += " If it needs a client certificate, set {client_cert} and {client_key}."
		}
		return advice
	}
	return "This is not the answer of Kibana's API. Check {endpoint}, with its base path. If a proxy in front of Kibana " +
		"needs a header, set {headers}. Redirects are never followed."
}

func adviseOnInternalError(failure *kibana.Error) string {
	const outage = "Kibana also answers 500 while it cannot reach Elasticsearch: check that Elasticsearch is running, then try again."
	switch {
	case failure.Method == http.MethodGet || failure.Method == http.MethodDelete:
		return "Kibana's log has the cause. " + outage
	case isAboutSpaces(failure):
		return "Something in this space may be the cause, and Kibana's log says what. " + outage
	}
	return "Something in this role may be the cause, such as a privilege that its feature does not have, and Kibana's " +
		"log says what. " + outage
}

func isAboutSpaces(failure *kibana.Error) bool { return strings.Contains(failure.URL, "/api/spaces/") }
