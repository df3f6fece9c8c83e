package rolefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/text/jsontext"
)

// olderSpellings are keys that Elasticsearch takes in place of another.
var olderSpellings = map[string]string{"index": "indices", "application": "applications"}

// fromElasticsearch gives the body that makes Kibana store the same role.
func fromElasticsearch(members map[string]any) (map[string]any, error) {
	members = maps.Clone(members)
	for _, older := range slices.Sorted(maps.Keys(olderSpellings)) {
		if key := olderSpellings[older]; isGiven(members, older) {
			if isGiven(members, key) {
				return nil, fmt.Errorf("%s and %s are the same key, and Elasticsearch would read only the last. Keep one", older, key)
			}
			members[key] = members[older]
		}
	}
	// Elasticsearch reads a bare "cluster:" as an empty list.
	maps.DeleteFunc(members, func(key string, value any) bool {
		return value == nil && (sectionShape.Member(key) != nil || key == "applications")
	})
	// A reply has an empty object for each kind of global privilege that the role does not use.
	if isGiven(members, "global") && !jsontext.HoldsNothing(members["global"]) {
		return nil, errors.New("global cannot be part of a Kibana role: Kibana erases these privileges when it writes " +
			"one. Remove the key, or keep this role in Elasticsearch")
	}

	put := only(members, sharedKeys)
	section := only(members, slices.Collect(sectionShape.Keys()))
	put["elasticsearch"] = editIndexEntries(section, func(entry map[string]any) {
		delete(entry, "transient_metadata")
	})
	if !isGiven(members, "applications") {
		return put, nil
	}
	var err error
	put["kibana"], err = kibanaEntries(members["applications"])
	return put, err
}

// elasticsearchPaths rewrites the path at the start of a problem, from Kibana's shape to the role as it was written.
func elasticsearchPaths(members map[string]any) func(problem string) string {
	return func(problem string) string {
		problem = strings.TrimPrefix(problem, "elasticsearch.")
		if rest, found := strings.CutPrefix(problem, "indices"); found && isGiven(members, "index") {
			return "index" + rest
		}
		return problem
	}
}
