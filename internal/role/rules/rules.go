// Package rules holds the checks of a role that need no server.
package rules

import (
	"strings"
	"unicode/utf16"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/shape"
)

const (
	summaryName     = "Invalid role name"
	summaryRequired = "Missing required value"
	summaryTooLong  = "Value too long"
)

// Check applies every rule that needs no server. A rule passes over what is unknown, and Terraform validates again at
// apply, when it is known. Errors are what every server refuses or silently misreads; warnings depend on the version.
func Check(role model.Role) diag.Diagnostics {
	return Inspect(role).Diagnostics
}

// Inspect is Check, but also returns the values that only some servers refuse.
func Inspect(role model.Role) *Findings {
	f := &Findings{List: finding.List{Subject: finding.Role(role.Name())}}
	checkName(f, role.Get("name"))
	CheckBody(f, role.Value)
	return f
}

// CheckBody is Check for all but the name.
func CheckBody(f *Findings, body shape.Value) {
	checkStructure(f, body)
	checkLength(f, body.Get("description"), 1000, 2048)
	checkMetadata(f, body.Get("metadata"))
	checkElasticsearch(f, body.Get("elasticsearch"))
	checkCancelled(f, body)
	checkKibana(f, body.Get("kibana"))
}

func checkName(f *Findings, at shape.Value) {
	switch name := at.Text(); {
	case !at.IsSet():
	case name == "":
		f.Fail(at, summaryName, "A role's name cannot be empty.")
	case name == "." || name == "..":
		f.Fail(at, summaryName, "Kibana cannot address a role named %q, because a URL reads it as a folder. Choose another name.", name)
	case strings.Contains(name, ","):
		f.Fail(at, summaryName, "%q has a comma. Kibana would store the role but could not read it back. Choose another name.", name)
	case strings.TrimSpace(name) != name:
		f.Fail(at, summaryName, "%q has whitespace at one end, which Elasticsearch refuses. Remove it, or use trimspace().", name)
	case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }):
		f.Fail(at, summaryName, "%+q has a character that is not printable ASCII, which Elasticsearch refuses. Choose another name.", name)
	default:
		checkLength(f, at, 507, 1024)
	}
}

// checkLength checks a text against both servers' size limits. It counts UTF-16 units, as they do.
func checkLength(f *Findings, at shape.Value, elasticsearchLimit, kibanaLimit int) {
	units := utf16.Encode([]rune(at.Text()))
	switch length := len(units); {
	case length > kibanaLimit:
		f.Fail(at, summaryTooLong, "It has %d characters, and Kibana allows %d. Shorten it to %d, which is Elasticsearch's limit.",
			length, kibanaLimit, elasticsearchLimit)
	case length > elasticsearchLimit:
		f.refuse(at, finding.SummaryOverLimit, byAll, "It has %d characters, and Elasticsearch is known to refuse more than %d. Shorten it.",
			length, elasticsearchLimit)
	}
}

// checkStructure applies what follows from the schema: required sets, null elements and sizes.
func checkStructure(f *Findings, v shape.Value) {
	for _, part := range v.Parts() {
		switch {
		case part.Shape.ReadOnly:
		case part.IsNull() && (v.Shape.Kind == shape.List || v.Shape.Kind == shape.Set):
			f.Fail(part, finding.SummaryNullElement, "An element is null, which Kibana refuses. Remove it, or filter with "+
				"`[for x in LIST : x if x != null]`.")
		case v.Shape.Kind == shape.Object && part.Shape.Kind == shape.Set && part.Shape.Default.IsNull() && part.IsEmpty():
			f.Fail(part, summaryRequired, "Each entry needs %s, with at least one element.%s", part.Key, requiredAdvice[part.Key])
		default:
			checkSize(f, part)
			checkStructure(f, part)
		}
	}
}

var requiredAdvice = map[string]string{"spaces": ` List the space ids, or write ["*"] for every space.`}

// sizeLimits are the most elements that Kibana 9.3 and later accept, by attribute. For a map, the limit applies to each
// of its values.
var sizeLimits = map[string]int{
	"cluster": 100, "run_as": 100, "names": 100, "privileges": 100, "clusters": 100, "remote_cluster": 100, "feature": 100,
	"indices": 1000, "remote_indices": 1000, "field_security": 1000, "spaces": 1000,
}

func checkSize(f *Findings, v shape.Value) {
	if v.Shape.Kind != shape.List && v.Shape.Kind != shape.Set {
		return
	}
	attribute := v.Shape.Name
	if v.Parent.Shape.Kind == shape.Map {
		attribute = v.Parent.Shape.Name
	}
	if limit, hasLimit := sizeLimits[attribute]; hasLimit && v.Len() > limit {
		f.Warn(v, finding.SummaryOverLimit, "It has %d elements, and Kibana 9.3 and later refuse more than %d. Use patterns, or "+
			"split the entry or the role.", v.Len(), limit)
	}
}
