package rolefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/suggest"
)

// These are the keys that a role can have at its top level.
var (
	sectionShape = model.BodyShape.Member("elasticsearch")

	kibanaKeys        = []string{"elasticsearch", "kibana"}
	elasticsearchKeys = append(slices.Collect(sectionShape.Keys()), "applications", "global", "index", "application")
	privilegeKeys     = slices.Concat(kibanaKeys, elasticsearchKeys)
	sharedKeys        = []string{"description", "metadata"}
	// ignoredKeys are in a server's reply, and grant nothing.
	ignoredKeys = []string{"name", "transient_metadata", "_transform_error", "_unrecognized_applications", "_sort"}
	roleKeys    = slices.Concat(privilegeKeys, sharedKeys, ignoredKeys)
)

const whatARoleIs = "A role is an object with the keys elasticsearch and kibana, as Kibana's API takes it, or with " +
	"cluster, indices and applications, as Elasticsearch's does. If the role is inside something else, such as a " +
	"Kubernetes resource or an Ansible task, pass only the role's own keys, as in " +
	"{ kibana = yamldecode(file(...)).spec.kibana }, or the text that holds it, as in " +
	`yamldecode(file(...)).stringData["roles.yml"]. ` + "yamldecode reads one document, so first put that one in a file of its own"

// checkTopKeys refuses what is not a role, and a role that mixes the two shapes.
func checkTopKeys(members map[string]any) error {
	unknown, known := unknownTopKeys(members)
	for _, key := range unknown {
		if !hasAny(members, privilegeKeys) && suggest.Hint(key, slices.Values(known)) == "" {
			return fmt.Errorf("%s is an unknown key, and this does not look like a role. %s", key, whatARoleIs)
		}
	}
	switch {
	case len(unknown) == 0:
		return nil
	case unknown[0] == "restriction":
		return errors.New("restriction is only for the roles of an API key, and a stored role cannot have it. Keep this role " +
			"in the key. Without restriction, it would allow more")
	case slices.Contains(elasticsearchKeys, unknown[0]):
		return fmt.Errorf("%s is an unknown key beside elasticsearch or kibana. Write the role either in Kibana's shape, "+
			"with cluster, indices and run_as inside elasticsearch, or in Elasticsearch's, with applications in place of kibana", unknown[0])
	}
	hint := suggest.HintOrList(unknown[0], slices.Values(known))
	return fmt.Errorf("%s is an unknown key.%s", unknown[0], hint)
}

// unknownTopKeys lists the top-level keys that a role cannot have. It also gives the keys to suggest in their place,
// which depend on whether the role is in Kibana's shape or in Elasticsearch's.
func unknownTopKeys(members map[string]any) (unknown, known []string) {
	switch {
	case hasAny(members, kibanaKeys):
		known = slices.Concat(sharedKeys, kibanaKeys)
	case hasAny(members, elasticsearchKeys):
		known = slices.Concat(sharedKeys, elasticsearchKeys)
	default:
		known = slices.Concat(sharedKeys, privilegeKeys)
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		switch {
		case slices.Contains(known, key), slices.Contains(ignoredKeys, key):
		case slices.Contains(privilegeKeys, key) && !isGiven(members, key):
		// The security index stores each role with its type.
		case key == "type" && members[key] == "role":
		default:
			unknown = append(unknown, key)
		}
	}
	return unknown, slices.DeleteFunc(known, func(key string) bool { return olderSpellings[key] != "" })
}

func hasAny(members map[string]any, keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return isGiven(members, key) })
}

// isGiven is false for a member that is absent, or a typed null.
func isGiven(members map[string]any, key string) bool {
	value, present := members[key]
	return present && value != (jsontext.TypedNull{})
}
