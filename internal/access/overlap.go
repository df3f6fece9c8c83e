package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// withOverlaps adds what the permissions of one user permit only together. Where several have an action on a name,
// Elasticsearch unites their documents, and apart from that their fields. So one that limits only documents, beside one
// that limits only fields, permits everything.
func (c *comparison) withOverlaps(permissions, bulkWriters []*permission) []*permission {
	refusedByEither := func(p *permission) bool { return p.refused && c.operationsOf(p).Has(refusedByFields) }
	refusals, rest := partition(permissions, refusedByEither)
	all, judges := &set{permissions: rest}, &set{permissions: slices.Concat(refusals, bulkWriters)}
	var added []*permission
	for _, p := range rest {
		if !p.refused && p.fields != pattern.Any {
			added = append(added, c.withFieldsOfOthers(p, all)...)
		}
	}
	for _, p := range refusals {
		added = append(added, c.noLongerRefused(p, judges)...)
	}
	// A refusal has now lent its fields to the others. By itself it reaches none.
	for _, p := range refusals {
		if p.fields != pattern.Any {
			p.fields = pattern.None
		}
	}
	return append(permissions, added...)
}

// updatesJudgedBy gives the actions of an update that an entry lacks, but on whose limits it has a say. An update is
// refused by the limits of its bulk request, so create_doc without a query lifts the query of write on the same index.
func (c *comparison) updatesJudgedBy(e *entry) action.Set {
	if !e.resource.HasDocuments() || !c.vocabulary(e.resource).Operations(e.actions).Has(action.Bulk) {
		return nil
	}
	return c.vocabulary(e.resource).Actions(action.Update).Minus(e.actions)
}

// withFieldsOfOthers pairs the documents of p with the fields of each other permission that lacks those documents.
func (c *comparison) withFieldsOfOthers(p *permission, all *set) (added []*permission) {
	for _, o := range c.near(all, p) {
		if c.IsExhausted() {
			break
		}
		if o.documents.covers(p.documents) || c.Subset(o.fields, p.fields) == pattern.Yes {
			continue
		}
		both := c.intersection(p, o)
		if c.Exists(both.names) == pattern.No {
			continue
		}
		limits := *o.limits
		limits.Queries, limits.UnknownQuery = p.limits.Queries, p.limits.UnknownQuery
		narrower := p.origin
		if c.Subset(p.names, o.names) == pattern.No && c.Subset(o.names, p.names) == pattern.Yes {
			narrower = o.origin
		}
		both.documents, both.fields, both.origin = p.documents, o.fields, &origin{entry: narrower.entry, pattern: narrower.pattern, limits: &limits}
		added = append(added, both)
	}
	if c.IsExhausted() {
		most := *p
		most.fields, most.doubt = pattern.Any, DoubtTooComplex
		return []*permission{&most}
	}
	return added
}

// noLongerRefused finds the names on which no limit is in force for a refused permission: one of its judges has no
// query, and between them they show every field.
func (c *comparison) noLongerRefused(p *permission, judges *set) (added []*permission) {
	open := *p
	open.documents, open.fields, open.refused = everyDocument, pattern.Any, false
	open.origin = &origin{entry: p.entry, pattern: p.pattern, limits: noLimits}
	others := c.near(judges, p)
	if c.IsExhausted() {
		open.doubt = DoubtTooComplex
		return []*permission{&open}
	}
	if !slices.ContainsFunc(others, func(o *permission) bool {
		return o.fields != p.fields || o.documents.isEvery() != p.documents.isEvery()
	}) {
		return nil
	}
	for _, o := range others {
		open.widenedBy = append(open.widenedBy, o.entry)
	}

	sure, doubt := withoutDoubtful(others, p.doubt)
	added = c.unlimitedBy(open, sure)
	if doubt != Certain {
		open.doubt = open.doubt.and(doubt)
		added = append(added, c.unlimitedBy(open, others)...)
	}
	return added
}

// unlimitedBy narrows an unlimited permission to the names on which the judges, taken together, have no limit.
func (c *comparison) unlimitedBy(open permission, judges []*permission) (added []*permission) {
	for _, open.actions = range c.splitActions(open.actions, judges) {
		holders := holdersOf(open.actions, judges)
		withoutQuery, _ := partition(holders, func(o *permission) bool { return o.documents.isEvery() })
		part := c.inside(open, withoutQuery)
		for _, hidden := range c.lackedFields(part, holders) {
			if hidden.doubt == DoubtTooComplex {
				part.doubt = DoubtTooComplex
			} else {
				part.names = c.Minus(part.names, hidden.names)
			}
		}
		if c.Exists(part.names) != pattern.No {
			added = append(added, &part)
		}
	}
	return added
}
