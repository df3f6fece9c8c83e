package access

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// Fingerprint tells one of the differences from any that grants something else. It does not depend on the order of a
// role's entries, on how a pattern or a privilege is spelled, or on a sensitive value.
func (found Differences) Fingerprint(d Difference) string {
	c, g := found.comparison, d.gathered
	var queries []string
	for _, query := range d.Limits.Queries {
		queries = append(queries, c.secrets.mask(query))
	}
	slices.Sort(queries)
	privilege := c.secrets.mask(d.Privilege)
	if d.Resource != Space {
		privilege = strings.ToLower(privilege)
	}

	if c.secrets.Has(d.Privilege) {
		d.Operations = 0
	}

	names := c.spelled(g.names, func() []string {
		texts := []string{c.secrets.mask(d.Pattern.Cluster), c.secrets.mask(d.Pattern.Name), fmt.Sprint(d.IsPartial)}
		for _, other := range d.Others {
			texts = append(texts, "other "+c.secrets.mask(other.Cluster)+":"+c.secrets.mask(other.Name))
		}
		return texts
	})
	written := func() []string { return c.secrets.maskFields(d.Limits.Fields) }
	fields := c.spelled(d.Limits.visible, written)
	if d.Aspect == Fields {
		fields += c.spelled(g.fields, written)
	}
	return fmt.Sprintf("%d %d %d %q %q %q %d %q %q %t %t", d.Resource, d.Restricted, d.Aspect, c.secrets.mask(d.Feature), privilege,
		names, d.Operations, queries, fields, d.Limits.UnknownQuery, d.Limits.UnknownFields)
}

// spelled is the same for equal sets. Where that cannot be had, or would tell of a secret, it goes by the patterns.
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
		return "(sensitive)"
	}
	return word
}

func (s Secrets) maskFields(limits []kibana.FieldSecurity) (texts []string) {
	maskAll := func(words []string) (masked []string) {
		for _, word := range words {
			masked = append(masked, s.mask(word))
		}
		return distinct(masked)
	}
	for _, limit := range limits {
		texts = append(texts, fmt.Sprintf("%q %q", maskAll(limit.Grant), maskAll(limit.Except)))
	}
	return texts
}
