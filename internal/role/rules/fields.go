package rules

import (
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/text/suggest"
	"terraform-provider-kibana/internal/tf/shape"
)

const summaryFieldSecurity = "Invalid field_security"

// FieldSecurityKeys are the keys that the field_security map may have.
var FieldSecurityKeys = []string{"grant", "except"}

func checkFieldSecurity(f *Findings, security shape.Value) {
	if !security.IsSet() {
		return
	}
	for _, fields := range security.Parts() {
		if !slices.Contains(FieldSecurityKeys, fields.Key) {
			hint := suggest.Hint(fields.Key, slices.Values(FieldSecurityKeys))
			f.Fail(fields, summaryFieldSecurity, "%q is an unknown key; there are only grant and except.%s", fields.Key, hint)
		}
	}

	grant, except := security.Get("grant"), security.Get("except")
	if grant.IsNull() {
		f.Fail(security, summaryFieldSecurity, `It needs grant: the readable fields, ["*"] for all or [] for none. `+
			"For no field restriction, leave field_security out.")
		return
	}
	checkPatterns(f, grant)
	checkPatterns(f, except)
	if !grant.Raw.IsFullyKnown() {
		return
	}
	for _, field := range access.OutsideGrant(grant.Texts(), except.Texts()) {
		f.Fail(except, summaryFieldSecurity, "%q is not among the granted fields, and Elasticsearch refuses an exception "+
			"that is not. Remove it, or narrow it.", field)
	}
}
