package rules

import (
	"strings"

	"terraform-provider-kibana/internal/role/query"
	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/tf/shape"
)

const (
	summaryQuery          = "Invalid query"
	summaryMalformedQuery = "Malformed query clause"
	summaryUnknownQuery   = "Unknown query type"
	summaryBrokenQuery    = "Query will fail its holders' searches"
	summaryLooseQuery     = "Part of the query restricts nothing"
)

// checkQuery checks an entry's query. Its messages name keys but never values, since a query may be sensitive.
// Elasticsearch stores the query of a remote entry unchecked, so a malformed clause there fails searches and not the
// write.
func checkQuery(f *Findings, at shape.Value, isRemote bool) {
	if !at.IsSet() {
		return
	}
	if strings.TrimSpace(at.Text()) == "" {
		f.Fail(at, summaryQuery, "It is empty. Kibana would drop it, and every document would be readable. Write a "+
			"query; if every document is meant to be readable, leave it out.")
		return
	}
	data, err := jsontext.ParseCommented(at.Text())
	clause, ok := asObject(f, at, summaryQuery, data, err)
	if !ok {
		return
	}
	for _, fault := range query.Check(clause) {
		switch kind := fault.Kind; {
		case kind == query.Invalid:
			f.Fail(at, summaryQuery, "%s", fault.Text)
		case kind == query.UnknownClause:
			f.Warn(at, summaryUnknownQuery, "%s", fault.Text)
		case kind == query.Broken:
			f.Warn(at, summaryBrokenQuery, "%s", fault.Text)
		case kind == query.Loose:
			f.Warn(at, summaryLooseQuery, "%s", fault.Text)
		case kind == query.Removed && !isRemote:
			f.noteRefusal(at, since("9.0"), fault.Text)
		case kind == query.Removed, kind == query.Doubted:
			f.Warn(at, summaryMalformedQuery, "%s", fault.Text)
		case isRemote:
			f.Warn(at, summaryBrokenQuery, "%s Elasticsearch stores it, and its holders' searches of the remote cluster then fail.", fault.Text)
		case kind == query.UnknownParameter:
			f.refuse(at, summaryMalformedQuery, byAllKnown, "%s Elasticsearch refuses it, unless it is newer than this provider.", fault.Text)
		default:
			f.refuse(at, summaryMalformedQuery, byAll, "%s Elasticsearch refuses it.", fault.Text)
		}
	}
}

// parseObject decodes an attribute that must hold a JSON object, and adds an error if it does not.
func parseObject(f *Findings, at shape.Value, summary string) (map[string]any, bool) {
	data, err := jsontext.Parse(at.Text())
	return asObject(f, at, summary, data, err)
}

func asObject(f *Findings, at shape.Value, summary string, data any, err error) (map[string]any, bool) {
	object, isObject := data.(map[string]any)
	switch {
	case err != nil:
		f.Fail(at, summary, "It is not valid JSON (%s). Write it as jsonencode({ ... }).", err)
	case !isObject:
		f.Fail(at, summary, "It is JSON, but not an object. Write it as jsonencode({ ... }).")
	}
	return object, err == nil && isObject
}
