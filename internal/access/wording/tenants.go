package wording

import (
	"strconv"

	"terraform-provider-kibana/internal/access/difference"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/text/english"
	"terraform-provider-kibana/internal/text/printable"
)

// The line itself has every value, so its ending names only a few.
const mostTenants, mostOwners = 10, 3

// showCrossing gives the words that end the line of a gain across tenants, or "".
func (w writer) showCrossing(c *difference.Crossing) string {
	switch {
	case c == nil:
		return ""
	case c.IsUndecided:
		return " (possibly every tenant: only a plain term or terms query on " + w.show(c.Field) + " is known to keep tenants apart)"
	case c.Tenants == nil:
		return " (every tenant: nothing limits it by " + w.show(c.Field) + ")"
	case c.IsSecret:
		return " (crosses tenants: it gets " + w.show(c.Field) + " " + grant.Sensitive + ")"
	}
	var owners []string
	for _, name := range c.Owners {
		if name != grant.Sensitive {
			name = printable.Line(strconv.Quote(name))
		}
		owners = append(owners, name)
	}
	text := " (crosses tenants: it gets " + w.show(c.Field) + " " + showTenants(c.Tenants)
	if owners = grant.Distinct(owners); len(owners) == 1 {
		text += ", which role " + owners[0] + " has"
	} else if len(owners) > 1 {
		text += ", which roles " + english.Some(owners, mostOwners) + " have"
	}
	return text + prefixed(", and it had ", showTenants(c.Had)) + ")"
}

func showTenants(terms []*documents.Condition) string {
	values := make([]string, len(terms))
	for i, term := range terms {
		values[i] = showTerm(term)
	}
	return english.Some(grant.Distinct(values), mostTenants)
}
