package kibanasim

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

const maxPayload = 1 << 20

// readPayload parses the body by its media type, ignoring the type's parameters. An empty body is null.
func readPayload(r *http.Request) (any, *reply) {
	data, err := io.ReadAll(r.Body)
	if err != nil {
		return nil, plainFailure(http.StatusBadRequest)
	}
	if len(data) > maxPayload {
		return nil, failure(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("Payload content length greater than maximum allowed: %d", maxPayload))
	}
	mediaType, _, _ := strings.Cut(strings.ToLower(r.Header.Get("Content-Type")), ";")
	mediaType = strings.TrimSpace(mediaType)
	switch {
	case len(data) == 0:
		return nil, nil
	case mediaType == "", mediaType == "application/json", strings.HasSuffix(mediaType, "+json"):
		value, err := parseJSON(data)
		if err != nil || hasProtoKey(value) {
			return nil, badRequest("Invalid request payload JSON format")
		}
		return value, nil
	case mediaType == "application/x-www-form-urlencoded":
		return parseForm(string(data)), nil
	case strings.HasPrefix(mediaType, "text/"):
		return string(data), nil
	}
	return nil, plainFailure(http.StatusUnsupportedMediaType)
}

// parseForm reads a query string or a form. A repeated key gives a list.
func parseForm(text string) object {
	values, _ := url.ParseQuery(text) // Node's parser never fails either; it keeps what it can.
	form := object{}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		var list []any
		for _, value := range values[key] {
			list = append(list, value)
		}
		if len(list) == 1 {
			form = append(form, member{key, list[0]})
		} else {
			form = append(form, member{key, list})
		}
	}
	return form
}

func hasProtoKey(value any) bool {
	switch value := value.(type) {
	case []any:
		return slices.ContainsFunc(value, hasProtoKey)
	case object:
		return slices.ContainsFunc(value, func(m member) bool { return m.key == "__proto__" || hasProtoKey(m.value) })
	}
	return false
}

// decodeBody checks the body against schema and stores it in target.
func (c *call) decodeBody(schema rule, target any) *reply {
	return decodeChecked(schema, c.body, "request body", target)
}

// decodeQuery checks that the query has only the given parameters and stores them in target.
func (c *call) decodeQuery(target any, parameters ...field) *reply {
	if c.request.URL.RawQuery == "" {
		return nil
	}
	return decodeChecked(objectOf(c.profile, parameters...), parseForm(c.request.URL.RawQuery), "request query", target)
}
