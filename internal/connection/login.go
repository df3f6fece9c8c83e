package connection

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"terraform-provider-kibana/internal/kibana"
)

// way is one way to authenticate that some source names.
type way struct {
	setting
	// login is the result if this way is chosen, or the reason that it is incomplete.
	login kibana.Login
	err   error
}

// login picks the way that the code names, or else the one that the environment does.
func (s sources) login(address setting, inAddress kibana.Login, header setting) (kibana.Login, error) {
	ways := []way{
		s.basicLogin(),
		tokenLogin(s.text("api_key", s.code.APIKey, "KIBANA_API_KEY"), "ApiKey ",
			func(key string) kibana.Login { return kibana.Login{APIKey: key} }),
		tokenLogin(s.text("bearer_token", s.code.BearerToken, "KIBANA_BEARER_TOKEN"), "Bearer ",
			func(token string) kibana.Login { return kibana.Login{BearerToken: token} }),
		{setting: header},
	}
	if inAddress.Username != "" {
		inAddress.Password = cmp.Or(inAddress.Password, s.password().value)
		ways = append(ways, way{setting: address, login: inAddress})
	}

	codeDecides := slices.ContainsFunc(ways, way.inCode)
	ways = slices.DeleteFunc(ways, func(w way) bool { return w.value == "" || w.inCode() != codeDecides })
	switch len(ways) {
	case 0:
		return kibana.Login{}, nil
	case 1:
		return ways[0].login, ways[0].err
	}
	return kibana.Login{}, ways[0].invalid("%s gives a second way to authenticate; keep only one of them", ways[1].origin)
}

// password keeps its whitespace, which may be part of it, but not the line break that ends a file.
func (s sources) password() setting {
	password := s.raw("password", s.code.Password, "KIBANA_PASSWORD")
	password.value = strings.TrimRight(strings.TrimPrefix(password.value, byteOrderMark), "\r\n")
	return password
}

func (s sources) basicLogin() way {
	username, password := s.text("username", s.code.Username, "KIBANA_USERNAME"), s.password()
	basic := way{setting: username, login: kibana.Login{Username: username.value, Password: password.value}}
	if !username.inCode() && (password.inCode() || username.value == "") {
		basic.setting = password
	}
	switch {
	case username.value == "":
		basic.err = password.invalid("there is no %s to go with it", s.waysToSet("username"))
	case password.value == "":
		basic.err = username.invalid("there is no %s to go with it", s.waysToSet("password"))
	case strings.Contains(username.value, ":"):
		basic.err = username.invalid("a username cannot have a colon")
	}
	return basic
}

// tokenLogin accepts a token with its scheme in front, as it is copied from a curl command.
func tokenLogin(token setting, scheme string, login func(string) kibana.Login) way {
	result := way{setting: token, login: login(trim(strings.TrimPrefix(token.value, scheme)))}
	if !httpguts.ValidHeaderFieldValue(token.value) {
		result.err = token.invalid("it has a line break or control character inside it")
	}
	return result
}
