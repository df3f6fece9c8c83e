package access

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/group"
)

// merged does what Elasticsearch does before it decides anything. Entries with the same names and the same
// allow_restricted_indices become one, whatever their privileges. It has all their privileges and the widest of their
// restrictions, so an entry without a query lifts the query of the others.
func (c *comparison) merged(resource Resource, all []written) (entries []*entry) {
	for _, sameNames := range groupByNames(all) {
		if resource == RemoteIndex {
			entries = append(entries, c.remoteEntries(sameNames)...)
			continue
		}
		sure := slices.DeleteFunc(slices.Clone(sameNames), func(w written) bool { return w.mayBeIgnored })
		if len(sure) > 0 {
			entries = append(entries, c.merge(resource, sure))
		}
		if len(sure) < len(sameNames) {
			doubtful := c.merge(resource, sameNames)
			doubtful.doubt = DoubtNone
			entries = append(entries, doubtful)
		}
	}
	return entries
}

// groupByNames gives the entries that merge with each other.
func groupByNames(all []written) [][]written {
	apart := 0
	return group.By(all, func(w written) string {
		if w.staysApart {
			apart++
			return strconv.Itoa(apart)
		}
		return mergeKey(w)
	})
}

func mergeKey(w written) string {
	return fmt.Sprintf("%q %t", distinct(w.Names), w.AllowRestrictedIndices)
}

func (c *comparison) merge(resource Resource, sameNames []written) *entry {
	first := sameNames[0]
	e := &entry{resource: resource, written: sameNames, allowsRestricted: first.AllowRestrictedIndices, restrictions: c.widestRestrictions(sameNames)}
	c.addPatterns(e, distinct(first.Clusters), distinct(first.Names))

	var names []string
	for _, w := range sameNames {
		names = append(names, w.Privileges...)
	}
	slices.SortStableFunc(names, func(x, y string) int { return strings.Compare(strings.ToLower(x), strings.ToLower(y)) })
	vocabulary := c.vocabulary(resource)
	for _, name := range slices.CompactFunc(names, strings.EqualFold) {
		p := privilege{name: name, actions: vocabulary.Of(name)}
		if vocabulary.IsGuessed(name) {
			p.doubt = DoubtPrivilege
		}
		e.privileges = append(e.privileges, p)
		e.actions = e.actions.Union(p.actions)
	}
	return e
}

// addPatterns parses an entry's names. A remote entry gets a pattern, cluster:index, for each pair of a cluster and a name.
func (c *comparison) addPatterns(e *entry, clusters, names []string) {
	parse := c.Names
	if e.resource == RunAs {
		parse = c.List
	}
	if c.IsExhausted() && len(clusters) > 1 {
		// The pairs can be very many, so one doubtful pattern for every cluster stands in for them.
		clusters, e.doubt = []string{"*"}, DoubtTooComplex
	}
	clusterSets := c.Names(clusters)
	for i, matches := range parse(names) {
		if e.resource != RemoteIndex {
			e.patterns = append(e.patterns, c.parsed(Pattern{Name: names[i]}, matches))
		}
		for j, cluster := range clusterSets {
			pair := c.Concat(cluster, c.Literal(":"), matches)
			e.patterns = append(e.patterns, c.parsed(Pattern{Cluster: clusters[j], Name: names[i]}, pair))
		}
	}
}

// remoteEntries takes entries with the same names. The local cluster does not merge them, and whether the remote one
// does is not known. So each stays as it is, and also stands with a doubt under the restrictions that a merge would give it.
func (c *comparison) remoteEntries(sameNames []written) []*entry {
	apart := make([]*entry, len(sameNames))
	for i := range sameNames {
		apart[i] = c.merge(RemoteIndex, sameNames[i:i+1])
	}
	if len(apart) == 1 {
		return apart
	}
	entries := slices.Clone(apart)
	for _, e := range apart {
		for _, other := range apart {
			widened := *e
			c.Spend(1)
			if c.IsExhausted() {
				widened.restrictions, widened.doubt = noRestrictions, DoubtTooComplex
				entries = append(entries, &widened)
				break
			}
			// If the other has all the actions too, its restrictions count without any merge.
			if e.actions.Within(other.actions) || c.isAsWide(e.restrictions, other.restrictions) {
				continue
			}
			if shared := c.namesMatchedBy(other); c.mayShare(c.namesMatchedBy(e), shared) {
				c.Spend(entryCost)
				widened.written = slices.Concat(e.written, other.written)
				widened.restrictions = c.widestRestrictions(widened.written)
				widened.excluded = c.Minus(pattern.Any, shared)
				widened.doubt = DoubtRemoteMerge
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
