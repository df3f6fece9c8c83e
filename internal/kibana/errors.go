package kibana

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
)

// Kind sorts failures by what the user has to do about them.
type Kind int

// The kinds of Error.
const (
	// Refused is any refusal by Kibana that has no kind of its own.
	Refused Kind = iota + 1
	// Missing means that Kibana has confirmed that the role or space does not exist.
	Missing
	// Exists is the refusal to create what is already there.
	Exists
	Unauthenticated
	Forbidden
	Unlicensed
	TooLarge
	// Unavailable covers no answer, and answers that stayed 429 or 5xx.
	Unavailable
	Certificate
	// NotKibana is a reply that is not the API's: HTML, a redirect, a proxy's refusal, a stray 404, or the wrong JSON.
	NotKibana
	Interrupted
)

// Error is a failed call. It holds no secret.
type Error struct {
	Kind   Kind
	Method string
	URL    string
	// Status is 0 if there was no answer.
	Status int
	// Reason is Kibana's own, where it gave one.
	Reason string
	// InDoubt is set if an attempt may have been carried out although the call failed.
	InDoubt bool

	// message is Kibana's message as sent, and empty if the reply was not in Kibana's error format.
	message string
}

func (e *Error) Error() string {
	if e.Status == 0 {
		return fmt.Sprintf("%s %s: %s", e.Method, e.URL, e.Reason)
	}
	return fmt.Sprintf("%s %s answered %d %s: %s", e.Method, e.URL, e.Status, http.StatusText(e.Status), e.Reason)
}

// IsKind reports whether err is an *Error of that kind.
func IsKind(err error, kind Kind) bool {
	failure, ok := errors.AsType[*Error](err)
	return ok && failure.Kind == kind
}

func (c *Client) newError(kind Kind, req call, got reply, reason string) *Error {
	return &Error{Kind: kind, Method: req.method, URL: c.baseURL + req.path, Status: got.status, Reason: reason, InDoubt: got.inDoubt}
}

func (c *Client) replyError(req call, got reply, reason string) *Error {
	return c.newError(NotKibana, req, got, reason)
}

func (c *Client) transportError(req call, got reply, err error) *Error {
	kind := Unavailable
	switch {
	case isCertificateError(err):
		kind = Certificate
	case errors.Is(err, errReplyTooLarge):
		kind = NotKibana
	case errors.Is(err, context.Canceled):
		kind = Interrupted
	}
	return c.newError(kind, req, got, c.secrets.Replace(strings.ReplaceAll(withoutURL(err).Error(), "\n", ": ")))
}

func (c *Client) statusError(req call, got reply) *Error {
	var body struct {
		StatusCode int    `json:"statusCode"`
		Message    string `json:"message"`
	}
	if json.Unmarshal(got.body, &body) != nil || body.StatusCode != got.status || body.Message == "" {
		return c.newError(kindOf(got.status, ""), req, got, c.excerpt(got))
	}
	failure := c.newError(kindOf(got.status, body.Message), req, got, c.secrets.Replace(reasonOf(body.Message)))
	failure.message = body.Message
	return failure
}

func kindOf(status int, message string) Kind {
	switch {
	case status == http.StatusRequestEntityTooLarge:
		return TooLarge
	case status == http.StatusTooManyRequests || status >= http.StatusInternalServerError:
		return Unavailable
	case status < http.StatusBadRequest || status == http.StatusNotFound || message == "":
		return NotKibana
	case status == http.StatusUnauthorized:
		return Unauthenticated
	case status == http.StatusForbidden && strings.Contains(message, "license is non-compliant"):
		return Unlicensed
	case status == http.StatusForbidden:
		return Forbidden
	case status == http.StatusConflict:
		return Exists
	}
	return Refused
}

// reasonOf drops the wrapping of an Elasticsearch error, "[type\n\tRoot causes:\n\t\ttype: reason]: reason", which
// says everything twice. One with a cause is kept whole, since only the wrapping tells that.
func reasonOf(message string) string {
	_, causes, wrapped := strings.Cut(message, "\n\tRoot causes:\n\t\t")
	if _, twice, ok := strings.Cut(causes, ": "); wrapped && ok && !strings.Contains(message, "\n\tCaused by:") {
		if reason := twice[len(twice)-max(len(twice)-len("]: "), 0)/2:]; twice == reason+"]: "+reason {
			return reason
		}
	}
	return strings.Join(strings.Fields(message), " ")
}

// excerpt describes a reply that is not the API's.
func (c *Client) excerpt(got reply) string {
	const longest = 200
	if target, err := url.Parse(got.header.Get("Location")); err == nil && target.String() != "" {
		// A login redirect can carry tokens in its query.
		target.User, target.RawQuery, target.Fragment = nil, "", ""
		return "a redirect to " + c.secrets.Replace(target.String())
	}
	text := []rune(strings.Join(strings.Fields(c.secrets.Replace(string(got.body))), " "))
	switch {
	case len(text) == 0:
		return "an empty reply"
	case text[0] == '<':
		return "an HTML page"
	case len(text) > longest:
		return fmt.Sprintf("%q...", string(text[:longest]))
	}
	return fmt.Sprintf("%q", string(text))
}

// withoutURL unwraps the error of an http.Client, whose method and URL an Error gives already.
func withoutURL(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err
	}
	return err
}

// settleNotFound gives a doubtful 404 the verdict of the list of roles or spaces.
func (e *Error) settleNotFound(what string, listed bool) *Error {
	if listed {
		e.Reason += fmt.Sprintf(", although the %[1]s is in Kibana's list of %[1]ss", what)
	} else {
		e.Kind, e.Reason = Missing, "there is no such "+what
	}
	return e
}

var unknownKeyWording = regexp.MustCompile(`^\[request body\.(?:\w+\.)*(\w+)\]: (?:definition for this key is missing|Additional properties)`)

// RefusedKey is the body's key that err says Kibana does not know, or "".
func RefusedKey(err error) string {
	if failure, ok := errors.AsType[*Error](err); ok {
		if match := unknownKeyWording.FindStringSubmatch(failure.message); match != nil {
			return match[1]
		}
	}
	return ""
}

// doubtfulNotFound returns err if it is a 404 in Kibana's format, which a wrong base path gives too.
func doubtfulNotFound(err error) (*Error, bool) {
	failure, ok := errors.AsType[*Error](err)
	return failure, ok && failure.Status == http.StatusNotFound && failure.message != ""
}
