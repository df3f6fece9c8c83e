package access

import (
	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// comparison is the work on one question. It knows all of the question's roles from the start, since their privileges
// decide how finely actions are told apart.
type comparison struct {
	*pattern.Algebra
	roles         []Role
	secrets       Secrets
	kibanaActions *kibana.Actions

	vocabularies map[Resource]*action.Vocabulary
	features     *action.KibanaVocabulary
	// queries has the documents of every query. selections and changes remember what has been written out of those.
	queries    *documents.Algebra
	selections map[documents.Set]*Selection
	changes    map[[2]documents.Set]*QueryChange
	// digests has the changes as fingerprints spell them.
	digests map[*QueryChange]string
	// quoted has the lists of queries as fingerprints spell them.
	quoted map[string]string

	// protected is the concern of the remainder that is being described, or nil. asked has the permissions of each concern.
	protected *Concern
	asked     map[concernOn][]*permission
}

func newComparison(actions *kibana.Actions, roles ...Role) *comparison {
	return &comparison{
		Algebra: pattern.New(), roles: roles, secrets: secretsOf(roles), kibanaActions: actions,
		vocabularies: map[Resource]*action.Vocabulary{}, quoted: map[string]string{},
		queries: documents.New(), selections: map[documents.Set]*Selection{}, changes: map[[2]documents.Set]*QueryChange{},
		digests: map[*QueryChange]string{}, asked: map[concernOn][]*permission{},
	}
}

func (c *comparison) noDifferences() Differences {
	return Differences{Secrets: c.secrets, comparison: c}
}

// vocabulary gives the actions of each privilege. It is for any resource but Space, which has kibanaVocabulary.
func (c *comparison) vocabulary(resource Resource) *action.Vocabulary {
	if c.vocabularies[resource] == nil {
		var privileges []string
		for _, role := range c.roles {
			for _, grant := range resource.grantsIn(role) {
				privileges = append(privileges, grant.Privileges...)
			}
		}
		c.vocabularies[resource] = tableOf(resource).Vocabulary(privileges)
	}
	return c.vocabularies[resource]
}

func tableOf(resource Resource) *action.Table {
	if resource.HasDocuments() {
		return action.Index
	}
	return action.Cluster
}

// permitted is what one user may do with a resource who holds all the roles.
func (c *comparison) permitted(resource Resource, roles ...Role) *permissionSet {
	var entries []*entry
	switch resource {
	case Space:
		entries = c.spaceEntries(roles)
	case Unknown:
		entries = c.unknownValues(roles)
	case Unmanaged:
		entries = c.unmanagedPrivileges(roles)
	default:
		entries = c.merged(resource, writtenIn(resource, roles...))
	}
	return &permissionSet{entries: entries, permissions: c.permissionsOf(entries), incomplete: incompleteness(resource, roles)}
}
