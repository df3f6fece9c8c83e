package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

const (
	// MatchAll is the query that selects every document. It hides none, but Elasticsearch still refuses under it what it
	// refuses under any query.
	MatchAll  = `{"match_all":{}}`
	matchNone = `{"match_none":{}}`
)

// Restrictions are the queries and the field restrictions of an entry.
type Restrictions struct {
	// Queries add up, and so do Fields. Each is empty if there is no such restriction, or if none is known yet.
	Queries []string
	Fields  []kibana.FieldSecurity
	// UnknownQuery and UnknownFields are set if a value that is not known yet may widen that restriction, or lift it.
	UnknownQuery, UnknownFields bool

	// PartlyKnownFields has what is known of those unknown field restrictions, with placeholders for the rest.
	PartlyKnownFields []kibana.FieldSecurity
	// visible are the fields that Fields show.
	visible pattern.Set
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
	return l.HasQuery() && !slices.Contains(l.Queries, MatchAll)
}

// HidesFields reports a field restriction.
func (l *Restrictions) HidesFields() bool {
	return len(l.Fields) > 0 || l.UnknownFields
}

// widestRestrictions lets through whatever any of the entries does.
func (c *comparison) widestRestrictions(group []written) *Restrictions {
	l, hasQuery, hidesFields := &Restrictions{}, true, true
	for _, w := range group {
		switch {
		case w.unknownQuery:
			l.UnknownQuery = true
		case w.Query == "":
			hasQuery = false
		default:
			l.Queries = append(l.Queries, w.Query)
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
	if !hasQuery {
		l.Queries, l.UnknownQuery = nil, false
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

func (l *Restrictions) liftFields() {
	l.Fields, l.PartlyKnownFields = nil, nil
	l.visible = pattern.Any
	l.UnknownFields, l.mayShowAll = false, false
}

// atTheirWidest lifts each restriction that may turn out to be none, and says why it may. That is Certain if there is no such restriction.
func (l *Restrictions) atTheirWidest() (*Restrictions, Doubt) {
	widest, doubt := *l, Certain
	if l.UnknownQuery {
		widest.Queries, widest.UnknownQuery = nil, false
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
	isLacked := func(query string) bool { return !slices.Contains(wide.Queries, query) }
	hasKnownQuery := narrow.HasQuery() && !narrow.UnknownQuery
	coversQueries := hasKnownQuery && (!wide.HidesDocuments() || !slices.ContainsFunc(narrow.Queries, isLacked))
	if wide.HasQuery() && !coversQueries {
		return false
	}
	return !wide.HidesFields() || (!narrow.UnknownFields && c.Subset(narrow.visible, wide.visible) == pattern.Yes)
}

// documents are those that all of some queries select. A query is not looked into: it is only known to equal itself.
// So two different queries may select the same documents, and neither is known to select all those of the other.
type documents []string

var (
	everyDocument = documents(nil)
	noDocument    = documents{matchNone}
)

func (d documents) isEvery() bool {
	return len(d) == 0
}

// covers reports whether d surely has all of other.
func (d documents) covers(other documents) bool {
	isLacked := func(query string) bool { return !slices.Contains(other, query) }
	return slices.Contains(other, matchNone) || !slices.ContainsFunc(d, isLacked)
}

func (d documents) intersect(other documents) documents {
	return distinct(slices.Concat(d, other))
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
