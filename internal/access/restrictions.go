package access

import (
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// MatchAll stands among the Queries for each one that selects every document. Such a query hides none, but Elasticsearch still
// refuses under it what it refuses under any query.
const MatchAll = `{"match_all":{}}`

// Restrictions are the queries and the field restrictions of an entry.
type Restrictions struct {
	// Queries add up, and so do Fields. Each is empty if there is no such restriction, or if none is known yet. The texts of
	// the queries only identify them: what they select is in selected.
	Queries []string
	Fields  []kibana.FieldSecurity
	// UnknownQuery and UnknownFields are set if a value that is not known yet may widen that restriction, or lift it.
	UnknownQuery, UnknownFields bool

	// PartlyKnownFields has what is known of those unknown field restrictions, with placeholders for the rest.
	PartlyKnownFields []kibana.FieldSecurity
	// selected are the documents that Queries select, and visible the fields that Fields show.
	selected documents.Set
	visible  pattern.Set
	// mayShowAll is set if it cannot be decided whether they hide any field.
	mayShowAll bool
}

var noRestrictions = &Restrictions{visible: pattern.Any}

// HasQuery reports a query, even one that hides nothing.
func (l *Restrictions) HasQuery() bool {
	return len(l.Queries) > 0 || l.UnknownQuery
}

// HidesDocuments reports a query that may hide some.
func (l *Restrictions) HidesDocuments() bool {
	return l.selected != documents.All
}

// HidesEveryDocument reports a query that is proved to select none.
func (l *Restrictions) HidesEveryDocument() bool {
	return l.selected == documents.None && !l.UnknownQuery
}

// HidesFields reports a field restriction.
func (l *Restrictions) HidesFields() bool {
	return len(l.Fields) > 0 || l.UnknownFields
}

// widestRestrictions lets through whatever any of the entries does.
func (c *comparison) widestRestrictions(group []written) *Restrictions {
	l, hasQuery, hidesFields := &Restrictions{}, true, true
	var selected []documents.Set
	for _, w := range group {
		switch {
		case w.unknownQuery:
			l.UnknownQuery = true
		case w.Query == "":
			hasQuery = false
		default:
			text, s := c.parseQuery(w.Query)
			l.Queries = append(l.Queries, text)
			selected = append(selected, s)
		}
		switch {
		case w.unknownFields:
			l.UnknownFields = true
			if w.knownFields != nil {
				l.PartlyKnownFields = append(l.PartlyKnownFields, *w.knownFields)
			}
		case w.FieldSecurity == nil:
			hidesFields = false
		default:
			l.Fields = append(l.Fields, *w.FieldSecurity)
		}
	}
	l.Queries = distinct(l.Queries)
	l.selected = c.queries.Union(selected...)
	if len(selected) > 1 {
		l.selected = c.queries.Simplest(l.selected)
	}
	if !hasQuery {
		l.liftQuery()
	}
	// A restriction that shows every field counts as none.
	showsAll := pattern.Yes
	if hidesFields {
		l.visible = c.visibleFields(l.Fields)
		showsAll = c.Subset(c.builtIn(anyName), l.visible)
	}
	l.mayShowAll = showsAll == pattern.Undecided
	if showsAll == pattern.Yes {
		l.liftFields()
	}
	return l
}

func (c *comparison) parseQuery(query string) (text string, selected documents.Set) {
	selected = c.queries.Parse(query)
	if selected == documents.All {
		return MatchAll, selected
	}
	if c.secrets.Has(query) {
		c.queries.MarkSecret(selected)
	}
	return query, selected
}

func (l *Restrictions) liftQuery() {
	l.Queries, l.UnknownQuery = nil, false
	l.selected = documents.All
}

func (l *Restrictions) liftFields() {
	l.Fields, l.PartlyKnownFields = nil, nil
	l.visible = pattern.Any
	l.UnknownFields, l.mayShowAll = false, false
}

// atTheirWidest lifts each restriction that may turn out to be none, and says why it may. That is Certain if there is no such restriction.
func (l *Restrictions) atTheirWidest() (*Restrictions, Doubt) {
	widest, doubt := *l, Certain
	if l.UnknownQuery {
		widest.liftQuery()
		doubt = DoubtPending
	}
	switch {
	case l.UnknownFields:
		widest.liftFields()
		doubt = DoubtPending
	case l.mayShowAll:
		widest.liftFields()
		doubt = DoubtTooComplex
	}
	return &widest, doubt
}

func (c *comparison) visibleFields(restrictions []kibana.FieldSecurity) pattern.Set {
	visible := make([]pattern.Set, len(restrictions))
	for i, restriction := range restrictions {
		granted := c.grantedFields(restriction.Grant)
		excepted := c.List(distinct(restriction.Except))
		visible[i] = c.Minus(granted, c.Union(excepted...))
	}
	return c.Union(visible...)
}

// grantedFields adds the names that start with _, which every grant includes.
func (c *comparison) grantedFields(grant []string) pattern.Set {
	granted := c.List(distinct(grant))
	return c.Union(append(granted, c.builtIn("_*"))...)
}

// isAsWide reports whether wide surely lets through all that narrow does.
func (c *comparison) isAsWide(wide, narrow *Restrictions) bool {
	if wide == narrow {
		return true
	}

	hasKnownQuery := narrow.HasQuery() && !narrow.UnknownQuery
	coversQueries := hasKnownQuery && c.hasDocuments(wide.selected, narrow.selected)
	if wide.HasQuery() && !coversQueries {
		return false
	}
	return !wide.HidesFields() || (!narrow.UnknownFields && c.Subset(narrow.visible, wide.visible) == pattern.Yes)
}

// OutsideGrant lists the exceptions of a field_security that certainly reach beyond its granted fields.
func OutsideGrant(grant, except []string) (outside []string) {
	if len(except) == 0 {
		return nil
	}
	c := newComparison(nil)
	granted := c.grantedFields(grant)
	for i, fields := range c.List(except) {
		if c.Subset(fields, granted) == pattern.No {
			outside = append(outside, except[i])
		}
	}
	return outside
}
