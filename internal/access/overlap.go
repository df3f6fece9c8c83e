package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// withOverlaps adds what the permissions of one user permit only together. Where several have an action on a name,
// Elasticsearch unites their documents, and apart from that their fields. So one that limits only documents, beside one
// that limits only fields, permits everything, and neither is refused anything there.
//
// otherWriters permit nothing, but their limits count too when an update is allowed or refused.
func (c *comparison) withOverlaps(permissions, otherWriters []*permission) []*permission {
	// Updates and aliases are all or nothing. The others reach more fields step by step.
	allOrNothing, stepwise := partition(permissions, func(p *permission) bool { return p.refused && c.operationsOf(p).Has(refusedByFields) })
	var added []*permission
	others := &set{permissions: stepwise}
	for _, p := range stepwise {
		if !p.refused && p.fields != pattern.Any {
			added = append(added, c.withFieldsOfOthers(p, others)...)
		}
	}
	others = &set{permissions: slices.Concat(allOrNothing, otherWriters)}
	for _, p := range allOrNothing {
		added = append(added, c.noLongerRefused(p, others)...)
	}
	// Their fields were needed until now. What a field limit refuses reaches none.
	for _, p := range allOrNothing {
		if p.fields != pattern.Any {
			p.fields = pattern.None
		}
	}
	return append(permissions, added...)
}

// updatesLimitedBy gives the actions of an update, for an entry that writes documents but cannot update them.
// Elasticsearch refuses an update by the limits of the bulk request that carries it, and every such entry allows that
// request. So create_doc without a query lifts the query of write on the indices that they share.
func (c *comparison) updatesLimitedBy(e *entry) action.Set {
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

// noLongerRefused finds the names on which no limit is in force for a refused permission: one of the others has no
// query, and between them they show every field.
func (c *comparison) noLongerRefused(p *permission, all *set) (added []*permission) {
	open := *p
	open.documents, open.fields, open.refused = everyDocument, pattern.Any, false
	open.origin = &origin{entry: p.entry, pattern: p.pattern, limits: noLimits}
	others := c.near(all, p)
	if c.IsExhausted() {
		open.doubt = DoubtTooComplex
		return []*permission{&open}
	}
	hasOtherLimits := func(o *permission) bool {
		return o.fields != p.fields || o.documents.isEvery() != p.documents.isEvery()
	}
	if !slices.ContainsFunc(others, hasOtherLimits) {
		return nil
	}
	open.liftedBy = others
	sure, doubt := withoutDoubtful(others, p.doubt)
	added = c.unlimitedBy(open, sure)
	if doubt != Certain {
		open.doubt = open.doubt.and(doubt)
		added = append(added, c.unlimitedBy(open, others)...)
	}
	return added
}

// unlimitedBy narrows an unlimited permission to the names on which the others, taken together, have no limit.
func (c *comparison) unlimitedBy(open permission, others []*permission) (added []*permission) {
	for _, open.actions = range c.splitActions(open.actions, others) {
		holders := holdersOf(open.actions, others)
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
