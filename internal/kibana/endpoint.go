package kibana

import (
	"errors"
	"net/url"
	"strings"
)

// Endpoint is a Kibana's address.
type Endpoint struct {
	// URL has the base path, if any, and no trailing slash.
	URL string
	// Login is the "user:password@" that the address carried.
	Login Login
}

// ParseEndpoint cuts an address, as typed or as pasted from a browser, back to Kibana's base. Its errors never repeat
// the address, which may hold a password.
func ParseEndpoint(address string) (Endpoint, error) {
	// The route of a pasted page, after the #, need not be well-formed.
	address, route, _ := strings.Cut(strings.TrimSpace(address), "#")
	parsed, err := url.Parse(address)
	if err != nil || (parsed.Scheme != "http" && parsed.Scheme != "https") || parsed.Hostname() == "" {
		return Endpoint{}, errors.New("it must be a URL that starts with https:// or http://, such as https://kibana.example.com:5601")
	}

	base := basePath(parsed.EscapedPath())
	if strings.Contains(base, "@") || (parsed.Path == "" && strings.Contains(parsed.RawQuery+route, "@")) {
		return Endpoint{}, errors.New("it seems to hold a password with a /, ? or # in it; give that as the password instead")
	}
	password, _ := parsed.User.Password()
	origin := url.URL{Scheme: parsed.Scheme, Host: parsed.Host}
	return Endpoint{URL: origin.String() + base, Login: Login{Username: parsed.User.Username(), Password: password}}, nil
}

// basePath keeps what precedes the space prefix and Kibana's own routes.
func basePath(path string) string {
	segments := strings.FieldsFunc(path, func(r rune) bool { return r == '/' })
	base := ""
	for i, segment := range segments {
		rest := segments[i:]
		inSpace := segment == "s" && len(rest) >= 2 && (len(rest) == 2 || isKibanaRoute(rest[2:]))
		if inSpace || isKibanaRoute(rest) {
			break
		}
		base += "/" + segment
	}
	return base
}

func isKibanaRoute(segments []string) bool {
	if len(segments) == 1 {
		return segments[0] == "login" || segments[0] == "status"
	}
	switch segments[0] + "/" + segments[1] {
	case "spaces/space_selector", "spaces/enter", "security/account", "security/logged_out",
		"api/status", "api/security", "api/spaces", "api/features":
		return true
	}
	return segments[0] == "app" || segments[0] == "goto"
}
