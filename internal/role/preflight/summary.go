package preflight

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/finding"
)

const (
	summaryGains   = "Role NAME gains access"
	summaryLoses   = "Role NAME loses access"
	summaryRenamed = "Role NAME is renamed"

	maxLines = 20
)

// summarize is for a change to a role that is in the state.
func summarize(ctx context.Context, f *finding.List, conn *connection.Connection, c model.Change) {
	warn := func(summary, name, detail string) {
		f.Diagnostics.AddWarning(strings.Replace(summary, "NAME", strconv.Quote(name), 1), detail)
	}
	if c.Creates {
		newName := "a name that is not known yet"
		if c.Planned.Get("name").IsKnown() {
			newName = strconv.Quote(c.Planned.Name())
		}
		warn(summaryRenamed, c.Prior.Name(), fmt.Sprintf("It is deleted, and created again as %s. Users and role mappings "+
			"that hold %q lose its access until they are given the new name.", newName, c.Prior.Name()))
	}

	// A rename is compared too, or it could hide a gain from whoever is then given the new name.
	before, after := model.AccessChange(c.Prior, c.Planned)
	name := cmp.Or(c.Planned.Name(), c.Prior.Name())
	switch gains, losses := wording.Change(access.Compare(before, after, actionsFor(ctx, &f.Diagnostics, conn, before, after))); {
	case len(gains) > 0:
		warn(summaryGains, name, listLines(gains, losses))
	case len(losses) > 0:
		warn(summaryLoses, name, listLines(nil, losses))
	}
}

// listLines indents its lines, which keeps Terraform from wrapping them. Critical gains come sorted to the top.
func listLines(gains, losses []wording.Line) string {
	lines := slices.Concat(marked("+", gains), marked("-", losses))
	if len(lines) > maxLines {
		const shown = maxLines - 1
		moreGains := max(len(gains)-shown, 0)
		lines = append(lines[:shown], fmt.Sprintf("  ... and %d more (%d gained, %d lost)", len(lines)-shown, moreGains,
			len(lines)-shown-moreGains))
	}
	return strings.Join(lines, "\n")
}

func marked(mark string, grants []wording.Line) []string {
	lines := make([]string, len(grants))
	for i, grant := range grants {
		lines[i] = "  " + mark + " " + grant.Text
	}
	return lines
}
