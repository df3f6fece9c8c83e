package access

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/pattern"
)

// merged does what Elasticsearch does before it decides anything. Entries with the same names and the same
// allow_restricted_indices become one, whatever their privileges. It has all their privileges and the widest of their
// limits, so an entry without a query lifts the query of the others.
func (c *comparison) merged(resource Resource, all []written) (entries []*entry) {
	for _, group := range groupByNames(all) {
		if resource == RemoteIndex {
			entries = append(entries, c.remoteEntries(group)...)
			continue
		}
		sure := slices.DeleteFunc(slices.Clone(group), func(w written) bool { return w.mayBeIgnored })
		if len(sure) > 0 {
			entries = append(entries, c.merge(resource, sure))
		}
		if len(sure) < len(group) {
			doubtful := c.merge(resource, group)
			doubtful.doubt = DoubtNone
			entries = append(entries, doubtful)
		}
	}
	return entries
}

func groupByNames(all []written) (groups [][]written) {
	positions := map[string]int{}
	for _, w := range all {
		if w.staysApart {
			groups = append(groups, []written{w})
			continue
		}
		key := fmt.Sprintf("%q %t", distinct(w.Names), w.AllowRestrictedIndices)
		if _, ok := positions[key]; !ok {
			positions[key], groups = len(groups), append(groups, nil)
		}
		groups[positions[key]] = append(groups[positions[key]], w)
	}
	return groups
}

func (c *comparison) merge(resource Resource, group []written) *entry {
	first := group[0]
	e := &entry{resource: resource, written: group, allowsRestricted: first.AllowRestrictedIndices, limits: c.widestLimits(group)}
	c.addPatterns(e, distinct(first.Clusters), distinct(first.Names))

	var names []string
	for _, w := range group {
		names = append(names, w.Privileges...)
	}
	slices.SortStableFunc(names, func(x, y string) int { return strings.Compare(strings.ToLower(x), strings.ToLower(y)) })
	vocabulary := c.vocabulary(resource)
	for _, name := range slices.CompactFunc(names, strings.EqualFold) {
		p := privilege{name: name, actions: vocabulary.Of(name)}
		if vocabulary.IsGuessed(name) {
			p.doubt = DoubtPrivilege
		}
		e.privileges, e.actions = append(e.privileges, p), e.actions.Union(p.actions)
	}
	return e
}

// addPatterns names a remote index cluster:index.
func (c *comparison) addPatterns(e *entry, clusters, names []string) {
	parse := c.Names
	if e.resource == RunAs {
		parse = c.List
	}
	if c.IsExhausted() && len(clusters) > 1 {
		// There would be a pattern for each pair of a cluster and a name.
		clusters, e.doubt = []string{"*"}, DoubtTooComplex
	}
	clusterSets := c.Names(clusters)
	for i, matches := range parse(names) {
		if e.resource != RemoteIndex {
			e.patterns = append(e.patterns, c.parsed(Pattern{Name: names[i]}, matches))
		}
		for j, cluster := range clusterSets {
			e.patterns = append(e.patterns, c.parsed(Pattern{Cluster: clusters[j], Name: names[i]}, c.Concat(cluster, c.Literal(":"), matches)))
		}
	}
}

// remoteEntries takes entries with the same names. The local cluster does not merge them, and whether the remote one
// does is not known. So each stays as it is, and also stands with a doubt under the limits that a merge would give it.
func (c *comparison) remoteEntries(group []written) []*entry {
	apart := make([]*entry, len(group))
	for i := range group {
		apart[i] = c.merge(RemoteIndex, group[i:i+1])
	}
	if len(apart) == 1 {
		return apart
	}
	entries := slices.Clone(apart)
	for _, e := range apart {
		for _, other := range apart {
			widened := *e
			if c.Spend(1); c.IsExhausted() {
				widened.limits, widened.doubt = noLimits, DoubtTooComplex
				entries = append(entries, &widened)
				break
			}
			// If the other has all the actions too, its limits count without any merge.
			if e.actions.Within(other.actions) || c.isAsWide(e.limits, other.limits) {
				continue
			}
			if shared := c.namesMatchedBy(other); c.Exists(c.Intersect(c.namesMatchedBy(e), shared)) != pattern.No {
				c.Spend(entryCost)
				widened.written = slices.Concat(e.written, other.written)
				widened.limits, widened.doubt, widened.excluded = c.widestLimits(widened.written), DoubtRemoteMerge, c.Minus(pattern.Any, shared)
				entries = append(entries, &widened)
			}
		}
	}
	return entries
}

func (c *comparison) namesMatchedBy(e *entry) pattern.Set {
	sets := make([]pattern.Set, len(e.patterns))
	for i, p := range e.patterns {
		sets[i] = p.matches
	}
	return c.Union(sets...)
}
