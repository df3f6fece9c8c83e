package connection

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/text/printable"
)

const (
	defaultRequestTimeout = 30 * time.Second
	defaultMaxRetries     = 6
)

// Settings are the provider's arguments. Nil and whitespace both mean left out, except for MaxAccess.
type Settings struct {
	Endpoint       *string            `tfsdk:"endpoint"`
	Username       *string            `tfsdk:"username"`
	Password       *string            `tfsdk:"password"`
	APIKey         *string            `tfsdk:"api_key"`
	BearerToken    *string            `tfsdk:"bearer_token"`
	Headers        map[string]*string `tfsdk:"headers"`
	CACert         *string            `tfsdk:"ca_cert"`
	ClientCert     *string            `tfsdk:"client_cert"`
	ClientKey      *string            `tfsdk:"client_key"`
	TLSServerName  *string            `tfsdk:"tls_server_name"`
	Insecure       *bool              `tfsdk:"insecure"`
	RequestTimeout *string            `tfsdk:"request_timeout"`
	MaxRetries     *int64             `tfsdk:"max_retries"`
	PrivilegeCheck *string            `tfsdk:"privilege_check"`
	KeyCheck       *string            `tfsdk:"key_check"`
	AccessSummary  *bool              `tfsdk:"access_summary"`
	MaxAccess      *string            `tfsdk:"max_access"`
}

// Validate checks the arguments that need neither the environment nor a file. Its errors are of type *SettingError.
func (s Settings) Validate() error {
	source := sources{code: s, getenv: func(string) string { return "" }}
	_, _, headersErr := source.headers()
	_, nameErr := source.serverName()
	_, timeoutErr := source.requestTimeout()
	_, checkErr := source.privilegeCheck()
	_, keysErr := s.KeyStrictness(source.getenv)
	return cmp.Or(headersErr, nameErr, timeoutErr, checkErr, keysErr)
}

// KeyStrictness resolves key_check, which needs no other setting. Its errors are of type *SettingError.
func (s Settings) KeyStrictness(getenv func(string) string) (Strictness, error) {
	return sources{code: s, getenv: getenv}.text("key_check", s.KeyCheck, "KIBANA_KEY_CHECK").strictness(CheckWarn)
}

// Summarizes resolves access_summary, which needs no other setting. Its errors are of type *SettingError.
func (s Settings) Summarizes(getenv func(string) string) (bool, error) {
	return sources{code: s, getenv: getenv}.flag("access_summary", s.AccessSummary, "KIBANA_ACCESS_SUMMARY", true)
}

// MaxAccessText finds max_access, untrimmed, and the name of the argument or variable that it came from. Only an empty
// variable counts as left out: an argument that came out empty by mistake must not allow everything.
func (s Settings) MaxAccessText(getenv func(string) string) (text, origin string, given bool) {
	const argument, variable = "max_access", "KIBANA_MAX_ACCESS"
	if s.MaxAccess != nil {
		return *s.MaxAccess, argument, true
	}
	text = getenv(variable)
	if text != "" {
		return text, variable, true
	}
	return "", argument, false
}

// SettingError is a setting that cannot be used. It never holds a secret.
type SettingError struct {
	// Argument is the provider argument at fault, also when its value came from the environment.
	Argument string
	Detail   string
}

func (e *SettingError) Error() string { return e.Detail }

// setting is one value and where it came from.
type setting struct {
	value    string
	argument string
	// origin is the argument's name, or the environment variable's.
	origin string
}

func (s setting) inCode() bool { return s.value != "" && s.origin == s.argument }

func (s setting) invalid(format string, args ...any) error {
	return &SettingError{Argument: s.argument, Detail: s.origin + " cannot be used: " + printable.Line(fmt.Sprintf(format, args...)) + "."}
}

// sources are the places that settings come from. Code wins.
type sources struct {
	code   Settings
	getenv func(string) string
	// isCommand is set for a command, whose user can set variables but no arguments.
	isCommand bool
}

// variableOf is the environment variable that stands for an argument.
func variableOf(argument string) string { return "KIBANA_" + strings.ToUpper(argument) }

// waysToSet names what gives a setting.
func (s sources) waysToSet(argument string) string {
	if s.isCommand {
		return variableOf(argument)
	}
	return argument + " or " + variableOf(argument)
}

// raw finds a setting, and keeps the whitespace around it.
func (s sources) raw(argument string, code *string, variables ...string) setting {
	if code != nil && trim(*code) != "" {
		return setting{value: *code, argument: argument, origin: argument}
	}
	for _, variable := range variables {
		if value := s.getenv(variable); trim(value) != "" {
			return setting{value: value, argument: argument, origin: variable}
		}
	}
	return setting{argument: argument, origin: argument}
}

func (s sources) text(argument string, code *string, variables ...string) setting {
	found := s.raw(argument, code, variables...)
	found.value = trim(found.value)
	return found
}

const byteOrderMark = "\uFEFF"

// trim removes what an editor or file() leaves around a value.
func trim(value string) string {
	return strings.TrimSpace(strings.TrimPrefix(value, byteOrderMark))
}

func (s sources) clientConfig() (cfg kibana.Config, err error) {
	address := s.text("endpoint", s.code.Endpoint, "KIBANA_ENDPOINT", "KIBANA_URL")
	if address.value == "" {
		return cfg, &SettingError{Argument: "endpoint", Detail: "No Kibana is named. Set " + s.waysToSet("endpoint") +
			" to a URL such as https://kibana.example.com:5601."}
	}
	endpoint, err := kibana.ParseEndpoint(address.value)
	if err != nil {
		return cfg, address.invalid("%s", err)
	}
	cfg.BaseURL = endpoint.URL

	var from setting
	cfg.Headers, from, err = s.headers()
	if err != nil {
		return cfg, err
	}
	authorization := setting{value: cfg.Headers.Get("Authorization"), argument: from.argument, origin: from.origin}
	cfg.Login, err = s.login(address, endpoint.Login, authorization)
	if err != nil {
		return cfg, err
	}
	cfg.TLS, err = s.tlsConfig()
	if err != nil {
		return cfg, err
	}
	cfg.Timeout, err = s.requestTimeout()
	if err != nil {
		return cfg, err
	}
	cfg.MaxRetries, err = s.maxRetries()
	return cfg, err
}

func (s sources) maxRetries() (int, error) {
	if s.code.MaxRetries != nil {
		return int(*s.code.MaxRetries), nil
	}
	given := s.text("max_retries", nil, "KIBANA_MAX_RETRIES")
	retries, err := strconv.Atoi(cmp.Or(given.value, strconv.Itoa(defaultMaxRetries)))
	if err != nil || retries < 0 {
		return 0, given.invalid("it is not a whole number from 0 up")
	}
	return retries, nil
}

func (s sources) requestTimeout() (time.Duration, error) {
	given := s.text("request_timeout", s.code.RequestTimeout, "KIBANA_REQUEST_TIMEOUT")
	if given.value == "" {
		return defaultRequestTimeout, nil
	}
	timeout, err := time.ParseDuration(given.value)
	if err != nil || timeout <= 0 {
		return 0, given.invalid(`it is not a length of time above zero, such as "30s" or "2m"`)
	}
	return timeout, nil
}

func (s sources) flag(argument string, code *bool, variable string, byDefault bool) (bool, error) {
	if code != nil {
		return *code, nil
	}
	given := s.text(argument, nil, variable)
	value, err := strconv.ParseBool(cmp.Or(given.value, strconv.FormatBool(byDefault)))
	if err != nil {
		return false, given.invalid("%q is neither true nor false", given.value)
	}
	return value, nil
}

func (s sources) privilegeCheck() (Strictness, error) {
	return s.text("privilege_check", s.code.PrivilegeCheck, "KIBANA_PRIVILEGE_CHECK").strictness(CheckError)
}

func (s setting) strictness(byDefault Strictness) (Strictness, error) {
	check := cmp.Or(Strictness(strings.ToLower(s.value)), byDefault)
	if check != CheckError && check != CheckWarn && check != CheckOff {
		return "", s.invalid(`%q is not "error", "warn" or "off"`, s.value)
	}
	return check, nil
}
