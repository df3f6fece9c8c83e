package access

import "slices"

// Secrets are the sensitive words of a question's roles. They are known by value, since the other role may have them too.
type Secrets struct {
	words map[string]bool
	// HideExamples is set if a name or pattern is secret: any example may be made from it, or made to avoid it.
	HideExamples bool
}

// Has reports a word that must not be shown.
func (s Secrets) Has(word string) bool {
	return s.words[word]
}

// Sensitive stands for a word that must not be shown, as it does in Terraform's own output.
const Sensitive = "(sensitive)"

func secretsOf(roles []Role) Secrets {
	s := Secrets{words: map[string]bool{}}
	for _, role := range roles {
		if len(role.Sensitive) > 0 {
			s.collect(role)
		}
	}
	return s
}

func (s *Secrets) collect(role Role) {
	sensitive := pathsOf(role.Sensitive)
	hide := func(resource Resource, index int, attribute string, words ...string) {
		if !sensitive.has(attributes[resource], index, attribute) {
			return
		}
		areNames := !slices.Contains([]string{"privileges", "base", "feature", "query"}, attribute)
		for _, word := range words {
			s.words[word] = true
			s.HideExamples = s.HideExamples || areNames
		}
	}
	es := role.Elasticsearch
	hide(Cluster, 0, "privileges", es.Cluster...)
	hide(RunAs, 0, "names", es.RunAs...)
	for i, grant := range es.RemoteCluster {
		hide(RemoteCluster, i, "clusters", grant.Clusters...)
		hide(RemoteCluster, i, "privileges", grant.Privileges...)
	}
	for _, resource := range []Resource{Index, RemoteIndex} {
		for i, grant := range resource.grantsIn(role) {
			hide(resource, i, "clusters", grant.Clusters...)
			hide(resource, i, "names", grant.Names...)
			hide(resource, i, "privileges", grant.Privileges...)
			if grant.Query != "" {
				hide(resource, i, "query", grant.Query)
			}
			if grant.FieldSecurity != nil {
				hide(resource, i, "field_security", grant.FieldSecurity.Grant...)
				hide(resource, i, "field_security", grant.FieldSecurity.Except...)
			}
		}
	}
	for i, grant := range role.Kibana {
		hide(Space, i, "spaces", grant.Spaces...)
		hide(Space, i, "base", grant.Base...)
		for feature, privileges := range grant.Feature {
			hide(Space, i, "feature", feature)
			hide(Space, i, "feature", privileges...)
		}
	}
}
