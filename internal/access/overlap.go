package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
)

// withOverlaps adds what entries with different names permit only together, on the indices that they share.
//
// Where several entries allow an action on an index, Elasticsearch unites their documents, and apart from that their
// fields. Take one entry that has only a query, and one that has only field_security. The first shows every field, and
// the second every document. So together they show everything, and an update, which either alone refuses, is allowed.
//
// bulkWriters stand for entries that write documents but cannot update them. They permit nothing here, but their
// restrictions count when an update is allowed or refused. See updatesJudgedBy.
func (c *comparison) withOverlaps(permissions, bulkWriters []*permission) []*permission {
	// A refused update or alias becomes allowed once no restriction is left. A read gains fields one entry at a time.
	isRefusedUpdateOrAlias := func(p *permission) bool { return p.refused && c.operationsOf(p).Has(refusedByFields) }
	refused, others := partition(permissions, isRefusedUpdateOrAlias)

	var added []*permission
	readers := &permissionSet{permissions: others}
	for _, p := range others {
		if !p.refused && p.fields != pattern.Any {
			added = append(added, c.withFieldsOfOthers(p, readers)...)
		}
	}
	lifters := &permissionSet{permissions: slices.Concat(refused, bulkWriters)}
	for _, p := range refused {
		added = append(added, c.noLongerRefused(p, lifters)...)
	}

	// A refused permission has kept its entry's fields so far, since the fields of several entries can add up to all and
	// so lift the refusal. Where it stays refused, it shows no field at all, and later steps must not think that it does.
	for _, p := range refused {
		if p.fields != pattern.Any {
			p.fields = pattern.None
		}
	}
	return append(permissions, added...)
}

// updatesJudgedBy gives the actions of an update, for an entry that writes documents but cannot update them.
// Elasticsearch refuses an update by the restrictions of the bulk request that carries it, and every such entry allows
// that request. So create_doc without a query lifts the query of write on the indices that they share.
func (c *comparison) updatesJudgedBy(e *entry) action.Set {
	if !e.resource.HasDocuments() {
		return nil
	}
	vocabulary := c.vocabulary(e.resource)
	if !vocabulary.Operations(e.actions).Has(action.Bulk) {
		return nil
	}
	return vocabulary.Actions(action.Update).Minus(e.actions)
}

// withFieldsOfOthers gives the fields that overlapping permissions add to the documents of p.
func (c *comparison) withFieldsOfOthers(p *permission, all *permissionSet) (added []*permission) {
	for _, other := range c.near(all, p) {
		if c.IsExhausted() {
			break
		}
		// If the other reaches these documents by itself, or has no further field, the pair permits nothing new.
		if c.Subset(other.fields, p.fields) == pattern.Yes || c.hasDocuments(other.documents, p.documents) {
			continue
		}
		both := c.intersection(p, other)
		if c.Exists(both.names) == pattern.No {
			continue
		}
		both.documents = p.documents
		both.fields = other.fields
		both.origin = c.originOfPair(p, other)
		added = append(added, both)
	}
	if c.IsExhausted() {
		withEveryField := *p
		withEveryField.fields = pattern.Any
		withEveryField.doubt = DoubtTooComplex
		return []*permission{&withEveryField}
	}
	return added
}

// originOfPair has the query of one permission and the field restriction of another. It takes the narrower of their two
// patterns, since that says better where both apply.
func (c *comparison) originOfPair(withQuery, withFields *permission) *origin {
	restrictions := *withFields.restrictions
	restrictions.Queries = withQuery.restrictions.Queries
	restrictions.UnknownQuery = withQuery.restrictions.UnknownQuery
	restrictions.selected = withQuery.restrictions.selected

	narrower := withQuery
	if c.Subset(withQuery.names, withFields.names) == pattern.No && c.Subset(withFields.names, withQuery.names) == pattern.Yes {
		narrower = withFields
	}
	return &origin{entry: narrower.entry, pattern: narrower.pattern, restrictions: &restrictions}
}

// noLongerRefused gives a refused permission back, on the names where overlapping entries lift all its restrictions.
func (c *comparison) noLongerRefused(p *permission, all *permissionSet) []*permission {
	allowed := *p
	allowed.refused = false
	allowed.documents, allowed.fields = documents.All, pattern.Any
	allowed.origin = &origin{entry: p.entry, pattern: p.pattern, restrictions: noRestrictions}

	others := c.near(all, p)
	if c.IsExhausted() {
		allowed.doubt = DoubtTooComplex
		return []*permission{&allowed}
	}
	hasOtherRestrictions := func(other *permission) bool {
		return other.fields != p.fields || (other.documents == documents.All) != (p.documents == documents.All)
	}
	if !slices.ContainsFunc(others, hasOtherRestrictions) {
		return nil
	}

	allowed.liftedBy = others
	sure, doubt := withoutDoubtful(others, p.doubt)
	added := c.liftedWhere(allowed, sure)
	if doubt != Certain {
		allowed.doubt = allowed.doubt.and(doubt)
		added = append(added, c.liftedWhere(allowed, others)...)
	}
	return added
}

// liftedWhere narrows a permission to the names on which the others leave no restriction: one of them has no query, and
// between them they show every field.
func (c *comparison) liftedWhere(allowed permission, others []*permission) (added []*permission) {
	for _, actions := range c.splitActions(allowed.actions, others) {
		allowed.actions = actions
		holders := holdersOf(actions, others)
		withoutQuery, _ := partition(holders, func(o *permission) bool { return o.documents == documents.All })
		part := c.inside(allowed, withoutQuery)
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
