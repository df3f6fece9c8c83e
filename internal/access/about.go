package access

import (
	"errors"
	"fmt"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/permission"
	"terraform-provider-kibana/internal/kibana"
)

// About makes a Concern about documents. It refuses a privilege that is not known, and a pattern that no index can match. With
// either, an empty answer would be taken for proof.
func About(roles ...Role) (*Concern, error) {
	for _, resource := range []grant.Resource{grant.Cluster, grant.RemoteCluster, grant.Index, grant.RemoteIndex} {
		for _, w := range grant.WrittenIn(resource, roles...) {
			if err := checkAsked(resource, w); err != nil {
				return nil, fmt.Errorf("%s: %w", grant.Attributes[resource], err)
			}
		}
	}
	return &Concern{Roles: roles, IsAboutDocuments: true}, nil
}

func checkAsked(resource grant.Resource, w grant.Written) error {
	for _, privilege := range w.Privileges {
		if err := checkPrivilege(resource, privilege); err != nil {
			return err
		}
	}
	for _, name := range w.Names {
		if resource.HasDocuments() && MatchesNoIndex(name) {
			return fmt.Errorf("%q: %w. Give each pattern its own element", name, ErrNoIndexName)
		}
	}
	return nil
}

// CheckNotEmpty refuses a role that, as a Concern, would be about nothing, or has an entry that would.
func CheckNotEmpty(role Role) error {
	if (&Concern{Roles: []Role{role}}).IsEmpty() {
		return errors.New("it names no access")
	}
	for i, entry := range role.Elasticsearch.Indices {
		var alone Role
		alone.Elasticsearch.Indices = []kibana.IndexGrant{entry}
		everything := roleOnIndices([]string{"all"}, "*")
		if len(Of(everything).Common(&Concern{Roles: []Role{alone}, IsAboutDocuments: true}).List) == 0 {
			return fmt.Errorf("%s names no index, action, document or field. Fields that start with _ do not count", grant.EntryPath(grant.Attributes[grant.Index], i))
		}
	}
	return nil
}

func checkPrivilege(resource grant.Resource, privilege string) error {
	if !permission.TableOf(resource).Has(privilege) {
		return fmt.Errorf("%q is not a known privilege", privilege)
	}
	return nil
}

func roleOnIndices(privileges []string, names ...string) (role Role) {
	role.Elasticsearch.Indices = []kibana.IndexGrant{{Names: names, Privileges: privileges, AllowRestrictedIndices: true}}
	return role
}

// OnIndex is about any action of a privilege, on any name of a pattern. Here read has the actions that it has in a role.
func OnIndex(text, privilege string) *Concern {
	return &Concern{Roles: []Role{roleOnIndices([]string{privilege}, text)}}
}

// Reading is about any action that returns documents, on any name of a pattern.
func Reading(text string) *Concern {
	return &Concern{Roles: []Role{roleOnIndices([]string{"read"}, text)}, IsAboutDocuments: true}
}

// OnField is about the documents that a privilege gets with any of some fields, or patterns of fields.
func OnField(text, privilege string, fields ...string) *Concern {
	role := roleOnIndices([]string{privilege}, text)
	role.Elasticsearch.Indices[0].FieldSecurity = &kibana.FieldSecurity{Grant: fields}
	return &Concern{Roles: []Role{role}, IsAboutDocuments: true}
}

// InSpace is about any privilege in a Kibana space, and about Kibana's own indices, which hold what every space has.
func InSpace(id string) *Concern {
	role := roleOnIndices([]string{"read", "write"}, ".kibana", ".kibana_*")
	role.Kibana = []kibana.SpaceGrant{{Spaces: []string{id}, Base: []string{"all"}}}
	return &Concern{Roles: []Role{role}, IsAboutDocuments: true}
}

// CheckIndexPrivilege refuses a privilege about which OnIndex could say nothing.
func CheckIndexPrivilege(privilege string) error {
	if grant.IsNone(privilege) {
		return errors.New(`"none" allows nothing`)
	}
	return checkPrivilege(grant.Index, privilege)
}
