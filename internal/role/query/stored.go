package query

import (
	"encoding/base64"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/printable"
)

// This file finds the faults that Elasticsearch accepts when a role is written, and that later fail searches or hide
// no document.

const searchesFail = "Elasticsearch stores it, and its holders' searches then fail."

var dateMathFromNow = regexp.MustCompile(`\Anow(?:[-+/]|\z)`)

func (c *checker) atSearchTime(kind string, body map[string]any) {
	if text, ok := c.plainText(body["minimum_should_match"]); ok && forms[kind].several != "" && !strings.ContainsAny(text, "0123456789") {
		c.add(Broken, "The minimum_should_match of a %q clause is no number or percentage. "+searchesFail, kind)
	}
	for key, value := range body {
		parameters, _ := value.(map[string]any)
		switch kind {
		case "range":
			if slices.ContainsFunc(rangeBounds, func(bound string) bool { return isFromNow(parameters[bound]) }) {
				c.add(Broken, `A "range" clause uses now, which a role's query cannot. `+searchesFail+" Write a fixed date.")
			}
		case "regexp":
			if parameters != nil && parameters["flags"] == nil && parameters["flags_value"] == nil {
				value = parameters["value"]
			}
			c.regexp(value)
		case "more_like_this":
			if (key == "like" || key == "unlike") && slices.ContainsFunc(documents.ListOf(value), isStoredDocument) {
				c.add(Broken, `A "more_like_this" clause names a stored document. Elasticsearch stores it, and its holders' searches `+
					"then hang, which can stop the node's other reads too. Give it text.")
			}
		case "wrapper":
			text, isPlain := c.plainText(value)
			if content, err := base64.StdEncoding.DecodeString(text); key == "query" && isPlain && err == nil && strings.HasPrefix(string(content), "{") {
				c.checkEmbeddedText("wrapper", string(content))
			}
		}
	}
}

func isFromNow(bound any) bool {
	text, _ := bound.(string)
	return dateMathFromNow.MatchString(text)
}

func isStoredDocument(item any) bool {
	members, _ := item.(map[string]any)
	return members["_id"] != nil
}

func (c *checker) regexp(value any) {
	if text, ok := c.plainText(value); ok {
		_, err := pattern.New().Parse("/" + text + "/")
		if _, isRefused := errors.AsType[pattern.SyntaxError](err); isRefused {
			c.add(Broken, `The value of a "regexp" clause is not a regular expression in Lucene's syntax. `+searchesFail)
		}
	}
}

func objectIn(text string) (map[string]any, bool) {
	data, err := jsontext.ParseCommented(text)
	object, isObject := data.(map[string]any)
	return object, err == nil && isObject
}

// checkEmbeddedText is checkEmbedded for a query that is given as JSON text.
func (c *checker) checkEmbeddedText(outerKind, text string) {
	if clause, isObject := objectIn(text); isObject {
		c.checkEmbedded(outerKind, clause)
	} else {
		c.add(Broken, "The query in the %q is not valid JSON. "+searchesFail, outerKind)
	}
}

func (c *checker) faultsOf(clause map[string]any) []Fault {
	inner := &checker{inTemplate: c.inTemplate}
	inner.clause(clause)
	return inner.faults
}

// checkEmbedded checks the query inside a template or a wrapper. Elasticsearch reads it only when someone searches, so
// a fault that it would otherwise refuse makes searches fail.
func (c *checker) checkEmbedded(outerKind string, clause map[string]any) {
	for _, fault := range c.faultsOf(clause) {
		switch fault.Kind {
		case Invalid, Refused, UnknownParameter:
			c.add(Broken, "In the %q: %s "+searchesFail, outerKind, fault.Text)
		case Removed:
			c.add(Broken, "In the %q: %s On such a server, its holders' searches fail.", outerKind, fault.Text)
		case Broken, Loose, UnknownClause, Doubted:
			c.add(fault.Kind, "%s", fault.Text)
		}
	}
}

// texts finds the field names and values in a clause that have a stray placeholder or an invisible character.
func (c *checker) texts(kind string, data any) {
	switch data := data.(type) {
	case []any:
		for _, item := range data {
			c.texts(kind, item)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(data)) {
			if key != "_name" {
				c.texts(kind, key)
				c.texts(kind, data[key])
			}
		}
	case string:
		const consequence = "So it matches other documents than it seems to, and under must_not hides none."
		// These clauses hold code or query syntax, in which line ends and tabs are ordinary whitespace.
		isCode := slices.Contains([]string{"script", "query_string", "simple_query_string", "terms_set"}, kind)
		if kind != "script" {
			c.foreignPlaceholders(data)
		}
		if !c.inTemplate && kind != "script" && Placeholder.MatchString(data) {
			c.add(Loose, "A %q clause has {{...}} outside a template, where it is literal text. "+consequence+
				" Write the value, or put the whole query into { template = { source = ... } }.", kind)
		}
		if c.inTemplate && strings.Contains(Placeholder.ReplaceAllString(data, ""), "{{") {
			c.add(Broken, `A %q clause of the "template" has a {{ with no }} after it. `+searchesFail, kind)
		}
		if isCode {
			data = strings.Join(strings.Fields(data), " ")
		}
		if char, found := printable.FirstInvisible(data); found {
			c.add(Loose, "A %q clause has text with the invisible character %s. "+consequence+" Remove it.", kind, char)
		}
	}
}
