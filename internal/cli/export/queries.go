package export

import (
	"fmt"
	"slices"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/query"
)

// withAppliedQueries has each query as Elasticsearch applies it, where a plan would refuse the stored text.
func withAppliedQueries(section kibana.Elasticsearch) (_ kibana.Elasticsearch, remarks []string) {
	rewrite := func(list string, position int, entry *kibana.IndexGrant) {
		var change string
		entry.Query, change = query.AsApplied(entry.Query)
		if change != "" {
			remarks = append(remarks, fmt.Sprintf("elasticsearch.%s[%d].query %s. The next plan updates it; access stays the same", list, position, change))
		}
	}
	section.Indices, section.RemoteIndices = slices.Clone(section.Indices), slices.Clone(section.RemoteIndices)
	for i := range section.Indices {
		rewrite("indices", i, &section.Indices[i])
	}
	for i := range section.RemoteIndices {
		rewrite("remote_indices", i, &section.RemoteIndices[i].IndexGrant)
	}
	return section, remarks
}
