package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/group"
	"terraform-provider-kibana/internal/text/printable"
)

// listing is the text of an audit: the roles by severity, and then the holders. Holders that have the same lines from the
// same roles share a block.
func (r *Report) listing(paint Painter) string {
	inOrder := func(x, y Subject) int {
		return cmp.Or(cmp.Compare(x.Kind.rank(), y.Kind.rank()), cmp.Compare(worst(y.Gains), worst(x.Gains)))
	}
	subjects, position := slices.SortedStableFunc(slices.Values(r.Subjects), inOrder), 0
	alike := group.By(subjects, func(one Subject) string {
		if position++; one.Title != "" {
			return strconv.Itoa(position)
		}
		return fmt.Sprintf("%q %q", one.Given, block{gains: one.Gains}.texts())
	})

	var blocks []string
	for _, same := range alike {
		one := same[0]
		lines := []string{paint(Bold, cmp.Or(one.Title, titleOfHolders(same)))}
		if severity := worst(one.Gains); severity > wording.Normal {
			lines[0] += " (" + severity.String() + ")"
		}
		for _, line := range one.Gains {
			lines = append(lines, paint(styleOf(line, Normal), line.Text))
		}
		if len(one.Gains) == 0 {
			lines = append(lines, "no access")
		}
		blocks = append(blocks, strings.Join(lines, "\n  "))
	}
	if r.Total != "" {
		blocks = append(blocks, paint(Bold, r.Total))
	}
	if len(r.Notes) > 0 {
		blocks = append(blocks, paint(Bold, "Notes")+"\n  "+strings.Join(r.NoteTexts()[len(r.Warnings):][:len(r.Notes)], "\n  "))
	}
	return strings.Join(append(blocks, r.Unseen), "\n\n") + "\n"
}

// rank puts roles first, then pairs of them, then holders.
func (k Kind) rank() int { return map[Kind]int{Role: -2, Roles: -1}[k] }

// titleOfHolders has one line for each.
func titleOfHolders(same []Subject) string {
	q, labels := quoting{strconv.Quote, printable.Line}, make([]string, len(same))
	for i, one := range same {
		labels[i] = Named{one.Kind, one.Name}.label(q, true)
		if one.Kind == APIKey && one.Key != "" {
			labels[i] += " (id " + printable.Line(one.Key) + ")"
		}
		if one.Owner != "" {
			labels[i] += " of user " + strconv.Quote(one.Owner)
		}
	}
	var roles []string
	for _, name := range same[0].Given.Names {
		roles = append(roles, q.nameOrStandIn(name))
	}
	switch {
	case len(roles) == 1:
		roles[0] = "role " + roles[0]
	case len(roles) > 1:
		roles[0] = "roles " + roles[0]
	}
	for _, pattern := range same[0].Given.Patterns {
		roles = append(roles, "any role that fits "+q.nameOrStandIn(pattern))
	}
	title := strings.Join(labels, ",\n")
	switch {
	case len(roles) == 0:
		return title
	case len(same) > 1:
		return title + ", each with " + strings.Join(roles, ", ")
	}
	return title + ", with " + strings.Join(roles, ", ")
}
