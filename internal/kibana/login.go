package kibana

import (
	"cmp"
	"encoding/base64"
	"slices"
	"strings"
)

// Login is one kind of credentials, or none.
type Login struct {
	Username, Password string
	// APIKey is the encoded form, or "id:key".
	APIKey      string
	BearerToken string
}

func (l Login) authorization() string {
	switch {
	case strings.Contains(l.APIKey, ":"):
		return "ApiKey " + base64.StdEncoding.EncodeToString([]byte(l.APIKey))
	case l.APIKey != "":
		return "ApiKey " + l.APIKey
	case l.BearerToken != "":
		return "Bearer " + l.BearerToken
	case l.Username != "":
		return "Basic " + base64.StdEncoding.EncodeToString([]byte(l.Username+":"+l.Password))
	}
	return ""
}

func (l Login) secrets() []string {
	_, encoded, _ := strings.Cut(l.authorization(), " ")
	_, key, _ := strings.Cut(l.APIKey, ":")
	return []string{l.Password, l.APIKey, key, l.BearerToken, encoded}
}

// headerSecrets are a header's value, and the parts of it that a proxy may quote alone.
func headerSecrets(name, value string) []string {
	// A host's name is no secret, and an error about a certificate needs it.
	if name == "Host" || name == "X-Forwarded-Host" {
		return nil
	}
	_, afterScheme, _ := strings.Cut(value, " ")
	secrets := []string{value, afterScheme}
	if name == "Cookie" {
		for cookie := range strings.SplitSeq(value, ";") {
			_, content, _ := strings.Cut(cookie, "=")
			secrets = append(secrets, strings.Trim(content, `" `))
		}
	}
	return secrets
}

// newRedactor hides secrets in text from the server, since a proxy's error page may echo the request.
func newRedactor(secrets []string) *strings.Replacer {
	// Shorter values, such as a header set to "1", would shred the message and hide nothing.
	const shortest = 4
	// The first match wins, so a secret must come before any that it starts with.
	slices.SortFunc(secrets, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	var pairs []string
	for _, secret := range secrets {
		if len(secret) >= shortest {
			pairs = append(pairs, secret, "***")
		}
	}
	return strings.NewReplacer(pairs...)
}
