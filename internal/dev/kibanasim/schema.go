package kibanasim

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// rule checks a JSON value as Kibana's config-schema does, with its wording, and returns it converted.
// The place names the value in an error, such as "request body.kibana.0".
type rule func(value any, place string) (any, error)

// undefined is the value of a key that was left out.
type undefined struct{}

const unbounded = 0

type field struct {
	name string
	rule rule
}

func decodeChecked(schema rule, value any, place string, target any) *reply {
	checked, err := schema(value, place)
	if err != nil {
		return badRequest(err.Error())
	}
	if err := json.Unmarshal(encode(checked), target); err != nil {
		panic("kibanasim: a schema and its type disagree: " + err.Error())
	}
	return nil
}

func violation(place, format string, args ...any) error {
	return fmt.Errorf("[%s]: %s", place, fmt.Sprintf(format, args...))
}

func wrongType(place, want string, value any) error {
	return violation(place, "expected value of type [%s] but got [%s]", want, typeName(value))
}

func typeName(value any) string {
	switch value.(type) {
	case undefined:
		return "undefined"
	case bool:
		return "boolean"
	case float64:
		return "number"
	case string:
		return "string"
	case []any:
		return "Array"
	case object:
		return "Object"
	}
	return "null"
}

func optional(inner rule) rule {
	return withDefault(undefined{}, inner)
}

func withDefault(fallback any, inner rule) rule {
	return func(value any, place string) (any, error) {
		if value == (undefined{}) {
			return fallback, nil
		}
		return inner(value, place)
	}
}

// refined adds a check that returns what is wrong with an otherwise valid value, or "".
func refined[T any](inner rule, problem func(T) string) rule {
	return func(value any, place string) (any, error) {
		checked, err := inner(value, place)
		if err != nil {
			return nil, err
		}
		if message := problem(checked.(T)); message != "" {
			return nil, violation(place, "%s", message)
		}
		return checked, nil
	}
}

func anything(value any, _ string) (any, error) {
	return value, nil
}

func text(value any, place string) (any, error) {
	if _, ok := value.(string); !ok {
		return nil, wrongType(place, "string", value)
	}
	return value, nil
}

func textOfLength(least, most int) rule {
	return refined(text, func(s string) string {
		length := utf16Length(s)
		switch {
		case length < least:
			return fmt.Sprintf("value has length [%d] but it must have a minimum length of [%d].", length, least)
		case most != unbounded && length > most:
			return fmt.Sprintf("value has length [%d] but it must have a maximum length of [%d].", length, most)
		}
		return ""
	})
}

func textMatching(pattern *regexp.Regexp, message string) rule {
	return refined(text, func(s string) string {
		if pattern.MatchString(s) {
			return ""
		}
		return message
	})
}

// boolean also takes the words true and false as strings, in any case.
func boolean(value any, place string) (any, error) {
	switch value := value.(type) {
	case bool:
		return value, nil
	case string:
		if word := strings.ToLower(value); word == "true" || word == "false" {
			return word == "true", nil
		}
	}
	return nil, wrongType(place, "boolean", value)
}

func literal(want string) rule {
	return func(value any, place string) (any, error) {
		if value != want {
			return nil, violation(place, "expected value to equal [%s]", want)
		}
		return value, nil
	}
}

func oneOfWords(words ...string) rule {
	alternatives := make([]rule, len(words))
	for i, word := range words {
		alternatives[i] = literal(word)
	}
	return oneOf(alternatives...)
}

func oneOf(alternatives ...rule) rule {
	return func(value any, place string) (any, error) {
		// Within a record's key, Kibana numbers the alternatives from the root.
		base := place
		if strings.HasSuffix(place, `")`) {
			base, _, _ = strings.Cut(place, ".")
		}
		var failures strings.Builder
		for i, alternative := range alternatives {
			checked, err := alternative(value, base+"."+strconv.Itoa(i))
			if err == nil {
				return checked, nil
			}
			failures.WriteString("\n- " + err.Error())
		}
		return nil, violation(place, "types that failed validation:%s", failures.String())
	}
}

// unquoted parses a string that stands where a list or an object belongs, as config-schema does.
func unquoted(value any) (parsed any, ok bool) {
	s, isString := value.(string)
	if !isString {
		return value, true
	}
	parsed, err := parseJSON([]byte(s))
	return parsed, err == nil
}

func arrayOf(element rule, least, most int) rule {
	return func(value any, place string) (any, error) {
		value, ok := unquoted(value)
		if !ok {
			return nil, violation(place, "could not parse array value from json input")
		}
		list, ok := value.([]any)
		if !ok {
			return nil, wrongType(place, "array", value)
		}
		checked := make([]any, len(list))
		for i, item := range list {
			var err error
			checked[i], err = element(item, place+"."+strconv.Itoa(i))
			if err != nil {
				return nil, err
			}
		}
		switch {
		case len(list) < least:
			return nil, violation(place, "array size is [%d], but cannot be smaller than [%d]", len(list), least)
		case most != unbounded && len(list) > most:
			return nil, violation(place, "array size is [%d], but cannot be greater than [%d]", len(list), most)
		}
		return checked, nil
	}
}

func recordOf(key, element rule) rule {
	return func(value any, place string) (any, error) {
		value, ok := unquoted(value)
		if !ok {
			return nil, violation(place, "could not parse record value from json input")
		}
		members, ok := value.(object)
		if !ok {
			return nil, wrongType(place, "object", value)
		}
		checked := make(object, len(members))
		for i, m := range members {
			if _, err := key(m.key, place+`.key("`+m.key+`")`); err != nil {
				return nil, err
			}
			item, err := element(m.value, place+"."+m.key)
			if err != nil {
				return nil, err
			}
			checked[i] = member{m.key, item}
		}
		return checked, nil
	}
}

// objectOf checks the fields in their order and then refuses any other key. It reports only the first problem.
func objectOf(p *profile, fields ...field) rule {
	return func(value any, place string) (any, error) {
		value, ok := unquoted(value)
		if !ok {
			return nil, violation(place, "could not parse object value from json input")
		}
		members, ok := value.(object)
		if !ok {
			return nil, violation(place, "expected a plain object value, but found [%s] instead.", typeName(value))
		}
		checked, err := checkFields(members, fields, place)
		if err != nil {
			return nil, err
		}
		for _, m := range members {
			if !slices.ContainsFunc(fields, func(f field) bool { return f.name == m.key }) {
				return nil, unknownKey(p, place, m.key)
			}
		}
		return checked, nil
	}
}

func checkFields(members object, fields []field, place string) (object, error) {
	checked := object{}
	for _, f := range fields {
		value, present := members.get(f.name)
		if !present {
			value = undefined{}
		}
		value, err := f.rule(value, place+"."+f.name)
		if err != nil {
			return nil, err
		}
		if value != (undefined{}) {
			checked = append(checked, member{f.name, value})
		}
	}
	return checked, nil
}

func unknownKey(p *profile, place, key string) error {
	if p.has(sinceUnknownKeyWording) {
		return violation(place+"."+key, "Additional properties are not allowed ('%s' was unexpected)", key)
	}
	return violation(place+"."+key, "definition for this key is missing")
}

// sizeCap is limit on releases that cap their lists.
func (p *profile) sizeCap(limit int) int {
	if p.has(sinceSizeCaps) {
		return limit
	}
	return unbounded
}
