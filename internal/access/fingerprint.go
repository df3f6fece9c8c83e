package access

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// These codes go into the ids of saved reviews, so a code never changes, and a new constant gets a new one.
var (
	resourceCodes   = map[Resource]int{Cluster: 0, Unknown: 1, Unmanaged: 2, Space: 3, RunAs: 4, RemoteCluster: 5, Index: 6, RemoteIndex: 7}
	restrictedCodes = map[Restricted]int{NotRestricted: 0, OnlyRestricted: 1, AlsoRestricted: 2}
	aspectCodes     = map[Aspect]int{Privilege: 0, Documents: 1, Fields: 2}
	// The code of several operations is the sum of theirs. An operation without a code is no part of an id.
	operationCodes = map[action.Operation]int{
		action.Read: 1, action.PresumedRead: 2, action.Update: 4, action.Alias: 8, action.Validate: 16, action.ListFields: 32,
		action.Overwrite: 64, action.Delete: 128, action.Bulk: 256, action.Manage: 512, action.Escalate: 1024,
	}
)

// Fingerprint tells one of the differences from any that grants something else. It does not depend on the order of a
// role's entries, on how a pattern or a privilege is spelled, or on a sensitive value.
func (found Differences) Fingerprint(d Difference) string {
	c, g := found.comparison, d.gathered
	var queries []string
	for _, query := range d.Restrictions.Queries {
		queries = append(queries, c.secrets.mask(query))
	}
	slices.Sort(queries)
	privilege := c.secrets.mask(d.Privilege)
	if d.Resource != Space {
		privilege = strings.ToLower(privilege)
	}

	// The operations would give a sensitive privilege away.
	operations := 0
	if !c.secrets.Has(d.Privilege) {
		for operation := range d.Operations.Each() {
			operations += operationCodes[operation]
		}
	}

	names := c.spelled(g.names, func() []string {
		texts := []string{c.secrets.mask(d.Pattern.Cluster), c.secrets.mask(d.Pattern.Name), fmt.Sprint(d.IsPartial)}
		for _, other := range d.Others {
			texts = append(texts, "other "+c.secrets.mask(other.Cluster)+":"+c.secrets.mask(other.Name))
		}
		return texts
	})
	written := func() []string { return c.secrets.maskFields(d.Restrictions.Fields) }
	fields := c.spelled(d.Restrictions.visible, written)
	if d.Aspect == Fields {
		fields += c.spelled(g.fields, written)
	}
	return fmt.Sprintf("%d %d %d %q %q %q %d %q %q %t %t",
		resourceCodes[d.Resource], restrictedCodes[d.Restricted], aspectCodes[d.Aspect], c.secrets.mask(d.Feature), privilege,
		names, operations, queries, fields, d.Restrictions.UnknownQuery, d.Restrictions.UnknownFields)
}

// spelled gives a text that is the same for equal sets, however their patterns are written. If that is too much work, or
// could give a secret away, it lists the patterns instead.
func (c *comparison) spelled(s pattern.Set, patterns func() []string) string {
	if !c.secrets.HideExamples {
		if text, ok := c.Canonical(s); ok {
			return string(text)
		}
	}
	return fmt.Sprintf("%q", distinct(patterns()))
}

func (s Secrets) mask(word string) string {
	if s.Has(word) {
		return Sensitive
	}
	return word
}

func (s Secrets) maskFields(restrictions []kibana.FieldSecurity) (texts []string) {
	maskAll := func(words []string) (masked []string) {
		for _, word := range words {
			masked = append(masked, s.mask(word))
		}
		return distinct(masked)
	}
	for _, restriction := range restrictions {
		texts = append(texts, fmt.Sprintf("%q %q", maskAll(restriction.Grant), maskAll(restriction.Except)))
	}
	return texts
}
