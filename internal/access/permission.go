package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// permission permits each of the actions on each of the names, reaching each of the fields of each of the documents.
// Actions that no limit holds back reach every document and field.
type permission struct {
	names pattern.Set
	// restricted is part of each name: the permission is for those of the names that are restricted indices, or for
	// those that are not.
	restricted bool
	actions    action.Set
	documents  documents
	fields     pattern.Set
	doubt      Doubt
	// refused is set for actions that an entry has, but that its limits refuse. Such a permission permits nothing. It is
	// kept so that a gain of those actions is put down to the limit, and not to the privilege.
	refused bool

	*origin
}

// origin is what the user wrote that a permission came from.
type origin struct {
	entry   *entry
	pattern parsedPattern
	// limits are the entry's, unless another entry widens them.
	limits *Limits
	// liftedBy is set for actions that the entry's limits refuse. It has the permissions that may lift the refusal.
	liftedBy []*permission
}

// effect is what a limit does to an operation.
type effect uint8

const (
	ignores effect = iota
	filters
	refuses
)

// row is a row of holdsBack.
type row struct {
	operations    action.Operation
	query, fields effect
}

// holdsBack says what each limit does to each operation, as a running Elasticsearch showed. Limits do nothing to the
// others, such as overwriting or deleting a document.
var holdsBack = []row{
	{action.Read | action.PresumedRead, filters, filters},
	{action.Update | action.Alias, refuses, refuses},
	{action.Validate, refuses, filters},
	{action.ListFields, ignores, filters},
}

// operationsWhere gives the operations of the rows that pass a test.
func operationsWhere(test func(row) bool) (operations action.Operation) {
	for _, r := range holdsBack {
		if test(r) {
			operations |= r.operations
		}
	}
	return operations
}

var (
	heldBackByQuery  = operationsWhere(func(r row) bool { return r.query != ignores })
	heldBackByFields = operationsWhere(func(r row) bool { return r.fields != ignores })
	refusedByFields  = operationsWhere(func(r row) bool { return r.fields == refuses })
)

func (c *comparison) permissionsOf(entries []*entry) []*permission {
	var permissions, otherWriters []*permission
	for _, e := range entries {
		permissions = append(permissions, c.onItsNames(e, e.actions)...)
		if updates := c.updatesLimitedBy(e); !updates.IsEmpty() {
			otherWriters = append(otherWriters, c.onItsNames(e, updates)...)
		}
	}
	return c.withOverlaps(permissions, otherWriters)
}

// onItsNames gives the permissions that an entry would have with these actions.
func (c *comparison) onItsNames(e *entry, actions action.Set) (permissions []*permission) {
	templates := c.underLimits(e, actions, e.limits)
	if widest, doubt := e.limits.atTheirWidest(); doubt != Certain {
		for _, template := range c.underLimits(e, actions, widest) {
			template.doubt = doubt
			templates = append(templates, template)
		}
	}
	for _, p := range e.patterns {
		names, from := c.Minus(p.matches, e.excluded), &origin{entry: e, pattern: p, limits: e.limits}
		for _, template := range templates {
			template.names, template.origin = names, from
			permissions = append(permissions, new(template))
			if template.restricted = true; e.allowsRestricted {
				permissions = append(permissions, new(template))
			}
		}
		c.Spend(len(templates) * permissionCost)
	}
	return permissions
}

// The work of remembering a permission, and an entry that nobody wrote.
const (
	permissionCost = 24
	entryCost      = 400
)

// underLimits splits an entry's actions by what the limits do to them. The permissions still lack their names.
func (c *comparison) underLimits(e *entry, actions action.Set, limits *Limits) (permissions []permission) {
	free := permission{actions: actions, documents: everyDocument, fields: pattern.Any, doubt: e.doubt}
	if !limits.HasQuery() && !limits.HidesFields() {
		return []permission{free}
	}
	for _, row := range holdsBack {
		p := free
		if p.actions = actions.Intersect(c.vocabulary(e.resource).Actions(row.operations)); p.actions.IsEmpty() {
			continue
		}
		free.actions = free.actions.Minus(p.actions)
		if row.fields != ignores {
			p.fields = limits.visible
		}
		p.refused = (row.query == refuses && limits.HasQuery()) || (row.fields == refuses && limits.HidesFields())
		for _, p.documents = range documentsUnder(limits, row.query) {
			permissions = append(permissions, p)
		}
	}
	return slices.DeleteFunc(append(permissions, free), func(p permission) bool { return p.actions.IsEmpty() })
}

// documentsUnder gives the documents of each query. One that is not known yet may select none.
func documentsUnder(limits *Limits, query effect) (each []documents) {
	switch {
	case query == refuses && limits.HasQuery():
		return []documents{noDocument}
	case query == ignores || !limits.HidesDocuments():
		return []documents{everyDocument}
	case len(limits.Queries) == 0:
		return []documents{noDocument}
	}
	for _, text := range limits.Queries {
		each = append(each, documents{text})
	}
	return each
}

// isUnlimited reports a permission that reaches every document and field.
func (p *permission) isUnlimited() bool {
	return p.documents.isEvery() && p.fields == pattern.Any
}

func (c *comparison) operationsOf(p *permission) action.Operation {
	if resource := p.entry.resource; resource != Cluster && !resource.HasDocuments() {
		return 0
	}
	return c.vocabulary(p.entry.resource).Operations(p.actions)
}
