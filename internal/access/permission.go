package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
)

// permission permits each of the actions on each of the names, reaching each of the fields of each of the documents.
// Actions that no restriction holds back reach every document and field.
type permission struct {
	names pattern.Set
	// restricted is part of each name: the permission is for those of the names that are restricted indices, or for
	// those that are not.
	restricted bool
	actions    action.Set
	documents  documents.Set
	fields     pattern.Set
	doubt      Doubt
	// refused is set for actions that an entry has, but that its restrictions refuse. Such a permission permits nothing. It is
	// kept so that a gain of those actions is put down to the restriction, and not to the privilege.
	refused bool

	*origin
}

// origin is what the user wrote that a permission came from.
type origin struct {
	entry   *entry
	pattern parsedPattern
	// restrictions are the entry's, unless another entry widens them.
	restrictions *Restrictions
	// liftedBy is set for actions that the entry's restrictions refuse. It has the permissions that may lift the refusal.
	liftedBy []*permission
}

// effect is what a restriction does to an operation.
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

// holdsBack says what each restriction does to each operation, as a running Elasticsearch showed. Restrictions do nothing to the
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
	var permissions, bulkWriters []*permission
	for _, e := range entries {
		permissions = append(permissions, c.onItsNames(e, e.actions)...)
		if updates := c.updatesJudgedBy(e); !updates.IsEmpty() {
			bulkWriters = append(bulkWriters, c.onItsNames(e, updates)...)
		}
	}
	return c.withOverlaps(permissions, bulkWriters)
}

// onItsNames gives the permissions that an entry would have with these actions.
func (c *comparison) onItsNames(e *entry, actions action.Set) (permissions []*permission) {
	templates := c.underRestrictions(e, actions, e.restrictions)
	if widest, doubt := e.restrictions.atTheirWidest(); doubt != Certain {
		for _, template := range c.underRestrictions(e, actions, widest) {
			template.doubt = doubt
			templates = append(templates, template)
		}
	}
	for _, p := range e.patterns {
		names, from := c.Minus(p.matches, e.excluded), &origin{entry: e, pattern: p, restrictions: e.restrictions}
		for _, template := range templates {
			template.names, template.origin = names, from
			permissions = append(permissions, new(template))
			if e.allowsRestricted {
				template.restricted = true
				permissions = append(permissions, new(template))
			}
		}
		c.Spend(len(templates) * permissionCost)
	}
	return permissions
}

// These are what the work budget is charged for keeping a permission, and an entry that a remote merge may make.
const (
	permissionCost = 24
	entryCost      = 400
)

// underRestrictions splits an entry's actions by what the restrictions do to them. The permissions still lack their names.
func (c *comparison) underRestrictions(e *entry, actions action.Set, restrictions *Restrictions) (permissions []permission) {
	free := permission{actions: actions, documents: documents.All, fields: pattern.Any, doubt: e.doubt}
	if !restrictions.HasQuery() && !restrictions.HidesFields() {
		return []permission{free}
	}
	for _, row := range holdsBack {
		p := free
		p.actions = actions.Intersect(c.vocabulary(e.resource).Actions(row.operations))
		if p.actions.IsEmpty() {
			continue
		}
		free.actions = free.actions.Minus(p.actions)
		if row.fields != ignores {
			p.fields = restrictions.visible
		}
		p.refused = (row.query == refuses && restrictions.HasQuery()) || (row.fields == refuses && restrictions.HidesFields())
		p.documents = documentsUnder(restrictions, row.query)
		permissions = append(permissions, p)
	}
	return slices.DeleteFunc(append(permissions, free), func(p permission) bool { return p.actions.IsEmpty() })
}

// documentsUnder gives the documents that an operation reaches. A query that is not known yet may select none.
func documentsUnder(restrictions *Restrictions, query effect) documents.Set {
	switch {
	case query == refuses && restrictions.HasQuery():
		return documents.None
	case query == filters:
		return restrictions.selected
	}
	return documents.All
}

// reachesEverything reports a permission that reaches every document and field.
func (p *permission) reachesEverything() bool {
	return p.documents == documents.All && p.fields == pattern.Any
}

func (c *comparison) operationsOf(p *permission) action.Operation {
	if resource := p.entry.resource; resource != Cluster && !resource.HasDocuments() {
		return 0
	}
	return c.vocabulary(p.entry.resource).Operations(p.actions)
}
