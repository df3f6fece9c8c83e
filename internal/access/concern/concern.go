// Package concern finds what a permission has of some access that is asked about, such as protected data.
package concern

import (
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/access/permission"
)

// Concern is access that someone asks about, written as roles. It is not read as a server would read them, since it only
// points at things: its entries do not merge, its restrictions refuse nothing, and a name with a dot may be restricted.
type Concern struct {
	Roles []grant.Role
	// IsAboutDocuments makes read stand for every action that returns a document or gives it a new name, and for no other.
	// Access then also needs a document and a field in common with the concern.
	IsAboutDocuments bool
}

// IsEmpty reports a concern with no entry.
func (n *Concern) IsEmpty() bool {
	return !slices.ContainsFunc(grant.Resources, n.Names)
}

// Names reports whether the concern has an entry for the resource.
func (n *Concern) Names(resource grant.Resource) bool {
	if resource == grant.Space {
		return len(grant.PrivilegesBySpace(n.Roles...)) > 0
	}
	return len(grant.WrittenIn(resource, n.Roles...)) > 0
}

// VocabularyRoles have the privileges that a comparison must know of. Kibana's are matched by name, and so are left out.
func (n *Concern) VocabularyRoles() []grant.Role {
	if n == nil {
		return nil
	}
	roles := make([]grant.Role, len(n.Roles))
	for i, role := range n.Roles {
		roles[i].Elasticsearch = role.Elasticsearch
	}
	return roles
}

// Matcher finds what permissions have of one Concern.
type Matcher struct {
	*permission.Universe
	concern *Concern
	// asked has the concern's own permissions.
	asked map[grant.Resource][]*permission.Permission
}

// NewMatcher needs a universe that knows the concern's VocabularyRoles. The concern may be nil, and then nothing matches.
func NewMatcher(u *permission.Universe, n *Concern) *Matcher {
	return &Matcher{u, n, map[grant.Resource][]*permission.Permission{}}
}

// Concerning gives the parts of a permission that a concern is about, or may be. Only its names and actions are narrowed, so
// that a part is still described by its own restrictions.
func (m *Matcher) Concerning(p permission.Permission) (parts []*permission.Permission) {
	resource, n := p.Entry.Resource, m.concern
	switch {
	case p.Refused || !n.mayBeAbout(&p):
		return nil
	case resource == grant.Unknown || resource == grant.Unmanaged:
		return []*permission.Permission{&p}
	case m.IsExhausted():
		p.Doubt = grant.DoubtTooComplex
		return []*permission.Permission{&p}
	}
	add := func(names pattern.Set, actions action.Set) {
		if part := p; m.MayShare(m.Legal(&p, p.Names), names) {
			part.Names, part.Actions = m.Intersect(p.Names, names), actions
			parts = append(parts, &part)
		}
	}
	if resource == grant.Space {
		held := action.KibanaPrivilege{Feature: p.Entry.Privileges[0].Feature, Name: p.Entry.Privileges[0].Name}
		for _, asked := range grant.SortedPrivileges(n.Roles) {
			if held.MayOverlap(asked.KibanaPrivilege) {
				add(m.BuiltIn(asked.Space), p.Actions)
			}
		}
		return parts
	}
	for _, asked := range m.permissionsAsked(resource) {
		if asked.Actions.Meets(p.Actions) && (asked.Restricted || !p.Restricted) && m.mayShareData(&p, asked) {
			add(asked.Names, p.Actions.Intersect(asked.Actions))
		}
	}
	return parts
}

// mayBeAbout goes by the resource alone. Access that cannot be seen counts for each resource that it could be of.
func (n *Concern) mayBeAbout(p *permission.Permission) bool {
	name := p.Pattern.Name
	switch p.Entry.Resource {
	case grant.Unknown:
		if p.Entry.Unknown != nil {
			return n.Names(p.Entry.Unknown.Resource)
		}
		return slices.ContainsFunc(grant.Resources, func(r grant.Resource) bool { return strings.HasPrefix(grant.Attributes[r], name) && n.Names(r) })
	case grant.Unmanaged:
		reachesNoIndex := strings.HasPrefix(name, "reserved:") || strings.HasPrefix(name, "application:")
		return n.Names(grant.Space) || (!reachesNoIndex && !n.IsEmpty())
	}
	return true
}

func (m *Matcher) mayShareData(p, asked *permission.Permission) bool {
	if !m.concern.IsAboutDocuments || !p.Entry.Resource.HasDocuments() {
		return true
	}
	// Every reader gets the fields that start with _.
	fields := m.Minus(m.Intersect(asked.Fields(), m.BuiltIn(permission.AnyName)), m.BuiltIn("_*"))
	return m.MayShare(p.Fields(), fields) && !m.HasDocuments(documents.None, m.Queries.Intersect(p.Documents(), asked.Documents()))
}

// permissionsAsked has one permission for each pattern of a concern. One that is marked as restricted stands for both kinds of index.
func (m *Matcher) permissionsAsked(resource grant.Resource) []*permission.Permission {
	n := m.concern
	asked, isKnown := m.asked[resource]
	if isKnown {
		return asked
	}
	for _, w := range grant.WrittenIn(resource, n.Roles...) {
		e := m.Merge(resource, []grant.Written{w})
		var actions action.Set
		for _, p := range e.Privileges {
			if n.IsAboutDocuments && resource.HasDocuments() && strings.EqualFold(p.Name, "read") {
				p.Actions = m.Vocabulary(resource).Actions(action.ReachesDocuments)
			}
			actions = actions.Union(p.Actions)
		}
		for _, p := range e.Patterns {
			isDotted := strings.HasPrefix(p.Name, ".") || strings.HasPrefix(p.Name, `/\.`)
			one := &permission.Permission{Names: p.Matches, Restricted: e.AllowsRestricted || isDotted, Actions: actions}
			one.SetDocuments(e.Restrictions.Query().Selected)
			one.SetFields(e.Restrictions.Fields().Visible)
			asked = append(asked, one)
		}
	}
	m.asked[resource] = asked
	return asked
}

// Touches reports an excess that has anything of the concern.
func (m *Matcher) Touches(x permission.Excess) bool {
	if m.concern == nil {
		return false
	}
	if x.Aspect == permission.Documents {
		x.SetDocuments(m.Queries.Minus(x.Documents(), x.Had))
	}
	return len(m.Concerning(x.Permission)) > 0
}
