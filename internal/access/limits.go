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

// Limits are the queries and the field limits of an entry.
type Limits struct {
	// Queries add up, and so do Fields. Each is empty if there is no such limit, or if none is known yet.
	Queries []string
	Fields  []kibana.FieldSecurity
	// UnknownQuery and UnknownFields are set if a value that is not known yet may widen that limit, or lift it.
	UnknownQuery, UnknownFields bool

	// visible are the fields that Fields show.
	visible pattern.Set
	// mayShowAll is set if it cannot be decided whether they hide any field.
	mayShowAll bool
}

var noLimits = &Limits{visible: pattern.Any}

// HasQuery reports a query, even one that hides nothing.
func (l *Limits) HasQuery() bool {
	return len(l.Queries) > 0 || l.UnknownQuery
}

// HidesDocuments reports a query that may hide some.
func (l *Limits) HidesDocuments() bool {
	return l.HasQuery() && !slices.Contains(l.Queries, MatchAll)
}

// HidesFields reports a field limit.
func (l *Limits) HidesFields() bool {
	return len(l.Fields) > 0 || l.UnknownFields
}

// widestLimits lets through whatever any of the entries does.
func (c *comparison) widestLimits(group []written) *Limits {
	l, hasQuery, hidesFields := &Limits{}, true, true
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
		case w.FieldSecurity == nil:
			hidesFields = false
		default:
			l.Fields = append(l.Fields, *w.FieldSecurity)
		}
	}
	if l.Queries = distinct(l.Queries); !hasQuery {
		l.Queries, l.UnknownQuery = nil, false
	}
	// A limit that shows every field counts as none.
	showsAll := pattern.Yes
	if hidesFields {
		l.visible = c.visibleFields(l.Fields)
		showsAll = c.Subset(c.builtIn(anyName), l.visible)
	}
	if l.mayShowAll = showsAll == pattern.Undecided; showsAll == pattern.Yes {
		l.liftFields()
	}
	return l
}

func (l *Limits) liftFields() {
	l.Fields, l.UnknownFields, l.visible, l.mayShowAll = nil, false, pattern.Any, false
}

// atTheirWidest lifts each limit that may turn out to be none, and says why it may. That is Certain if there is no such limit.
func (l *Limits) atTheirWidest() (*Limits, Doubt) {
	widest, doubt := *l, Certain
	if l.UnknownQuery {
		widest.Queries, widest.UnknownQuery, doubt = nil, false, DoubtPending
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

func (c *comparison) visibleFields(limits []kibana.FieldSecurity) pattern.Set {
	visible := make([]pattern.Set, len(limits))
	for i, limit := range limits {
		visible[i] = c.Minus(c.grantedFields(limit.Grant), c.Union(c.List(distinct(limit.Except))...))
	}
	return c.Union(visible...)
}

// grantedFields adds the names that start with _, which every grant includes.
func (c *comparison) grantedFields(grant []string) pattern.Set {
	return c.Union(append(c.List(distinct(grant)), c.builtIn("_*"))...)
}

// isAsWide reports whether wide surely lets through all that narrow does.
func (c *comparison) isAsWide(wide, narrow *Limits) bool {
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
