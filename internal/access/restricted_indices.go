package access

import (
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/pattern"
)

// The restricted indices, which an entry reaches only with allow_restricted_indices. The list grows with each release,
// so it tells only which names surely are: any other that starts with a dot may be restricted too.
var (
	// surelyRestricted were read in Elasticsearch's source.
	surelyRestricted = strings.Fields(`
		/\.security-[0-9]+.*/ .security /\.security-tokens-[0-9]+.*/ .security-tokens /\.security-profile-[0-9]+.*/
		.security-profile .async-search* .kibana_* .kibana .reporting-* .apm-agent-configuration* .apm-custom-link*
		/\.fleet-actions~(-results.*)/ .fleet-actions .fleet-agents* .fleet-enrollment-api-keys* .fleet-secrets*
		/\.fleet-policies-[0-9]+.*/ .fleet-policies .fleet-policies-leader* .fleet-servers* .fleet-artifacts*
		.geoip_databases* .enrich-* .logstash* .ml-meta* .ml-config* .snapshot-blob-cache* .transform-internal-*
		.watches* .fleet-actions-results`)

	// reportedlyRestricted are second-hand, or restricted only by recent releases.
	reportedlyRestricted = strings.Fields(`
		.tasks* .synonyms-* .synonyms .chat-* /\.workflows~(-events.*|-execution-data-stream-logs.*)/
		.integration_knowledge* .ml-inference-* .triggered_watches* .search-app-* .search-app .query-rules-*
		.query-rules .connector-secrets* .inference* .secrets-inference* .ccm-inference*
		/\.(migrated-)*[fd]s-\.fleet-actions-results-.*/ .workflows-events /\.(migrated-)*[fd]s-\.workflows-events-.*/
		.workflows-execution-data-stream-logs /\.(migrated-)*[fd]s-\.workflows-execution-data-stream-logs-.*/
		/\.(migrated-)*[fd]s-\.kibana_change_history-.*/`)
)

// reachesOnlyForbiddenNames reports a difference whose names are all surely restricted, though it is about the indices that
// are not. It grants nothing.
func (c *comparison) reachesOnlyForbiddenNames(d *Difference) bool {
	isDotted := strings.HasPrefix(d.Example, ".") || strings.Contains(d.Example, ":.")
	if !d.Resource.HasDocuments() || d.Restricted != NotRestricted || !isDotted {
		return false
	}
	return c.Subset(d.gathered.names, c.restrictedNear(d.gathered.origin, surelyRestricted)) == pattern.Yes
}

// restrictedNear gives the names of the lists, or at least those that a pattern can match: most need no parsing.
func (c *comparison) restrictedNear(o *origin, lists ...[]string) pattern.Set {
	isApart := func(text string) bool {
		start := strings.TrimPrefix(text, `/\`)
		if end := strings.IndexAny(start, "*[(~"); end >= 0 {
			start = start[:end]
		}
		return o.entry.resource == Index && !strings.HasPrefix(start, o.pattern.prefix) && !strings.HasPrefix(o.pattern.prefix, start)
	}
	return c.named(o.entry.resource, slices.DeleteFunc(slices.Concat(lists...), isApart)...)
}
