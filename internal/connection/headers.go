package connection

import (
	"net/http"
	"strings"

	"golang.org/x/net/http/httpguts"

	"terraform-provider-kibana/internal/text/jsontext"
)

// headers gives the argument's headers, or else those of KIBANA_HEADERS, and the setting that they came from.
func (s sources) headers() (http.Header, setting, error) {
	given, from := s.code.Headers, setting{argument: "headers", origin: "headers"}
	if variable := s.text("headers", nil, "KIBANA_HEADERS"); given == nil && variable.value != "" {
		var isObject bool
		given, isObject = objectOfStrings(variable.value)
		if !isObject {
			return nil, variable, variable.invalid(`it is not a JSON object of strings with each key once, such as {"X-Token": "..."}`)
		}
		from = variable
	}

	headers := http.Header{}
	for key, value := range given {
		name := trim(key)
		switch {
		case value == nil:
		case !httpguts.ValidHeaderFieldName(name):
			// The name is not shown: "X-Token: secret" is a likely mistake.
			return nil, from, from.invalid("a key is not a header name, which has no whitespace or colon")
		case !httpguts.ValidHeaderFieldValue(trim(*value)):
			return nil, from, from.invalid("the value of %s has a line break or control character", name)
		case strings.EqualFold(name, "Host") && !httpguts.ValidHostHeader(trim(*value)):
			return nil, from, from.invalid("the value of Host is not a host's name alone, such as kibana.example.com")
		case headers.Values(name) != nil:
			return nil, from, from.invalid("%s is given twice", http.CanonicalHeaderKey(name))
		default:
			headers.Set(name, trim(*value))
		}
	}
	return headers, from, nil
}

// objectOfStrings gives no error, since a parser's may quote a secret.
func objectOfStrings(text string) (members map[string]*string, ok bool) {
	data, err := jsontext.Parse(text)
	object, isObject := data.(map[string]any)
	members = map[string]*string{}
	for key, value := range object {
		text, isString := value.(string)
		if !isString {
			return nil, false
		}
		members[key] = &text
	}
	return members, err == nil && isObject
}
