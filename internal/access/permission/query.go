package permission

import (
	"slices"

	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/group"
)

// MatchAll stands among the Queries for each one that selects every document. Such a query hides none, but Elasticsearch still
// refuses under it what it refuses under any query.
const MatchAll = `{"match_all":{}}`

// Query is the restriction of documents.
type Query struct {
	// Texts are those of the known queries, which add up. They only identify the queries: what they select is in Selected.
	Texts     []string
	Selected  documents.Set
	isUnknown bool
}

// Query is the restriction of that kind.
func (l *Restrictions) Query() *Query { return l[Documents].(*Query) }

// Documents are those that the permission reaches.
func (p *Permission) Documents() documents.Set { return documents.Set(p.extents[Documents]) }

// SetDocuments changes them.
func (p *Permission) SetDocuments(s documents.Set) { p.extents[Documents] = extent(s) }

// Attribute is that of a Restriction.
func (*Query) Attribute() string { return "query" }

// Exists is that of a Restriction.
func (q *Query) Exists() bool { return len(q.Texts) > 0 || q.isUnknown }

// IsUnknown is that of a Restriction.
func (q *Query) IsUnknown() bool { return q.isUnknown }

// Hides reports a query that may hide some document.
func (q *Query) Hides() bool { return q.Selected != documents.All }

// HidesEveryDocument reports a query that is proved to select none.
func (q *Query) HidesEveryDocument() bool { return q.Selected == documents.None && !q.isUnknown }

// Identity does not hide that a query selects every document, since a line says so too.
func (q *Query) Identity(m *grant.Masker) []string {
	masked := slices.Clone(q.Texts)
	for i, text := range masked {
		if text != MatchAll {
			masked[i] = m.Mask(text)
		}
	}
	slices.Sort(masked)
	return masked
}

// A query that is not known yet may select no document.
func (q *Query) extent(e effect) extent {
	if e == refuses {
		return nothing
	}
	return extent(q.Selected)
}

func (q *Query) widest() (Restriction, grant.Doubt) {
	if q.isUnknown {
		return noRestrictions[Documents], grant.DoubtPending
	}
	return q, grant.Certain
}

func (q *Query) and(u *Universe, other Restriction) Restriction {
	o := other.(*Query)
	return &Query{
		Texts:    slices.Concat(q.Texts, []string{"and"}, o.Texts),
		Selected: u.Queries.Intersect(q.Selected, o.Selected), isUnknown: q.isUnknown || o.isUnknown,
	}
}

func (*Query) merge(u *Universe, entries []grant.Written) Restriction {
	q, isLifted := &Query{}, false
	var selected []documents.Set
	for _, w := range entries {
		switch {
		case w.UnknownQuery:
			q.isUnknown = true
		case w.Query == "":
			isLifted = true
		default:
			text, s := u.parseQuery(w.Query)
			q.Texts, selected = append(q.Texts, text), append(selected, s)
		}
	}
	q.Texts, q.Selected = grant.Distinct(q.Texts), u.Queries.Union(selected...)
	if len(selected) > 1 {
		q.Selected = u.Queries.Simplest(q.Selected)
	}
	if isLifted {
		return noRestrictions[Documents]
	}
	return q
}

func (u *Universe) parseQuery(query string) (text string, selected documents.Set) {
	selected = u.Queries.Parse(query)
	if selected == documents.All {
		return MatchAll, selected
	}
	if u.Secrets.Has(query) {
		u.Queries.MarkSecret(selected)
	}
	return query, selected
}

func (*Query) isWithin(u *Universe, narrow, wide extent) bool {
	return u.HasDocuments(documents.Set(wide), documents.Set(narrow))
}

func (*Query) intersect(u *Universe, x, y extent) extent {
	return extent(u.Queries.Intersect(documents.Set(x), documents.Set(y)))
}

func (*Query) subtract(u *Universe, p Permission, others []*Permission, next subtraction) (rest []Excess) {
	reaching, filtered := Partition(others, func(o *Permission) bool { return u.HasDocuments(o.Documents(), p.Documents()) })
	reaching = append(reaching, u.reachingTogether(p, filtered)...)
	if part, ok := u.Outside(u.Inside(p, filtered), reaching); ok {
		// On these names p reaches new documents. It may show new fields there too, which are a second excess.
		rest = append(next(part, others), u.lackedDocuments(part, filtered)...)
	}
	return append(rest, next(u.Inside(p, reaching), reaching)...)
}

// HasDocuments reports that wide surely has all of narrow.
func (u *Universe) HasDocuments(wide, narrow documents.Set) bool {
	return u.Queries.Subset(narrow, wide) == pattern.Yes
}

// reader is the documents that some permissions with the same names reach between them.
type reader struct {
	names     pattern.Set
	documents documents.Set
}

func (u *Universe) readersOf(having []*Permission) (readers []reader) {
	for _, sameNames := range group.By(having, func(o *Permission) pattern.Set { return o.Names }) {
		readers = append(readers, reader{sameNames[0].Names, u.documentsOf(sameNames)})
	}
	return readers
}

func (u *Universe) documentsOf(having []*Permission) documents.Set {
	sets := make([]documents.Set, len(having))
	for i, o := range having {
		sets[i] = o.Documents()
	}
	return u.Queries.Union(slices.Compact(slices.Sorted(slices.Values(sets)))...)
}

// reachingTogether gives permissions for the names on which the others reach the documents of p between them, though none
// does alone. Each has fields that all of the others behind it show.
func (u *Universe) reachingTogether(p Permission, having []*Permission) (together []*Permission) {
	if len(having) < 2 || !u.HasDocuments(u.documentsOf(having), p.Documents()) {
		return nil
	}
	for _, sameFields := range group.By(having, func(o *Permission) pattern.Set { return o.Fields() }) {
		joint := *sameFields[0]
		showing, _ := Partition(having, func(o *Permission) bool { return u.Subset(joint.Fields(), o.Fields()) == pattern.Yes })
		joint.Names = u.namesReached(p, u.readersOf(showing))
		joint.SetDocuments(p.Documents())
		together = append(together, &joint)
	}
	return together
}

// maxParts bounds the parts into which namesReached cuts the names. Past it, fewer names count as reached.
const maxParts = 64

// namesReached gives the names of p on which the readers have all its documents between them.
func (u *Universe) namesReached(p Permission, readers []reader) pattern.Set {
	var reached []pattern.Set
	parts := []reader{{p.Names, documents.None}}
	for _, r := range readers {
		var next []reader
		for _, part := range parts {
			inside := reader{u.Intersect(part.names, r.names), u.Queries.Union(part.documents, r.documents)}
			outside := reader{u.Minus(part.names, r.names), part.documents}
			switch {
			case u.Exists(inside.names) != pattern.Yes:
				outside = part
			case u.HasDocuments(inside.documents, p.Documents()):
				reached = append(reached, inside.names)
			default:
				next = append(next, inside)
			}
			if u.Exists(outside.names) == pattern.Yes {
				next = append(next, outside)
			}
		}
		parts = next[:min(len(next), maxParts)]
	}
	return u.Union(reached...)
}

// lackedDocuments takes a permission on names where the others do not reach all its documents, and finds what they do reach.
// That differs from name to name, so unless some others have all the names, there is an excess for those of each.
func (u *Universe) lackedDocuments(p Permission, having []*Permission) (rest []Excess) {
	whole := Excess{Permission: p, Aspect: Documents, Others: having, Had: documents.None}
	if p.Documents() == documents.All {
		if u.mayHideNothing(u.documentsOf(having)) {
			whole.Doubt = whole.Doubt.And(grant.DoubtQuery)
		}
		return []Excess{whole}
	}
	readers := u.readersOf(having)
	if x, hasAny := u.withDocumentsHad(whole, readers); hasAny {
		return []Excess{x}
	}
	for _, r := range readers {
		part := whole
		part.Names = u.Intersect(p.Names, r.names)
		if u.Exists(part.Names) != pattern.No {
			x, _ := u.withDocumentsHad(part, readers)
			rest = append(rest, x)
		}
	}
	return rest
}

// mayHideNothing reports a query for which no hidden document is found, as when it only excludes an empty range. A clause that is
// not understood is taken to hide some.
func (u *Universe) mayHideNothing(s documents.Set) bool {
	s = u.Queries.Likely(s)
	isOpaque := func(condition *documents.Condition) bool { return condition.Kind == documents.Opaque }
	return !slices.ContainsFunc(u.Queries.Conditions(s), isOpaque) && u.Queries.Gain(documents.All, s).Example == nil
}

// withDocumentsHad fills in the documents that the readers have on every name of an excess, and reports whether any reader
// has all those names. The excess is in doubt unless a document has been found that it gains on some name.
func (u *Universe) withDocumentsHad(x Excess, readers []reader) (_ Excess, hasAny bool) {
	var everywhere, somewhere []documents.Set
	var partly []pattern.Set
	for _, r := range readers {
		if u.Subset(x.Names, r.names) == pattern.Yes {
			everywhere = append(everywhere, r.documents)
		} else {
			somewhere = append(somewhere, r.documents)
			partly = append(partly, r.names)
		}
	}
	x.Had = u.Queries.Union(everywhere...)
	atMost := x.Had
	if len(partly) > 0 && u.Exists(u.Minus(x.Names, u.Union(partly...))) != pattern.Yes {
		atMost = u.Queries.Union(append(somewhere, x.Had)...)
	}
	if u.Queries.Gain(x.Documents(), atMost).Example == nil {
		x.Doubt = x.Doubt.And(grant.DoubtQuery)
	}
	return x, len(everywhere) > 0
}
