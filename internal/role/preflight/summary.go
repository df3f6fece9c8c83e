package preflight

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/finding"
)

const (
	summaryGains   = "Role NAME gains access"
	summaryLoses   = "Role NAME loses access"
	summaryRenamed = "Role NAME is renamed"

	maxLines = 20
)

// summarize says what a write changes. The plan prints a new role whole, so that gets a summary only if a gain is high.
func (k *Checker) summarize(ctx context.Context, f *finding.List, conn *connection.Connection, c model.Change) {
	warn := func(summary, name, detail string) {
		shown := strconv.Quote(name)
		if name == "" {
			// Terraform would fold the warnings of all such roles into one.
			shown = fmt.Sprintf("(known after apply, #%04x)", crc32.ChecksumIEEE([]byte(detail))&0xffff)
		}
		f.Diagnostics.AddWarning(strings.Replace(summary, "NAME", shown, 1), detail)
	}
	if c.Creates && !c.Prior.IsNull() {
		newName := "a name that is not known yet"
		if c.Planned.Get("name").IsKnown() {
			newName = strconv.Quote(c.Planned.Name())
		}
		warn(summaryRenamed, c.Prior.Name(), fmt.Sprintf("It is deleted, and created again as %s. Users and role mappings "+
			"that hold %q lose its access until they are given the new name.", newName, c.Prior.Name()))
	}

	// A rename is compared too, or it could hide a gain from whoever is then given the new name.
	before, after := model.AccessChange(c.Prior, c.Planned)
	existed := !c.Prior.IsNull()
	if !existed {
		before, existed = k.replacedRole(conn, c.Planned.Name())
	}
	var actions *kibana.Actions
	if existed {
		actions = actionsFor(ctx, &f.Diagnostics, conn, before, after)
	}
	gains, losses := wording.Change(access.Compare(before, after, actions))
	name := cmp.Or(c.Planned.Name(), c.Prior.Name())
	switch worst := wording.Worst(gains); {
	case worst > wording.Normal:
		warn(summaryGains+" ("+worst.String()+")", name, listLines(gains, losses))
	case !existed:
	case len(gains) > 0:
		warn(summaryGains, name, listLines(gains, losses))
	case len(losses) > 0:
		warn(summaryLoses, name, listLines(nil, losses))
	}
}

// replacedRole finds the role that a create replaces. Terraform plans a tainted role as if there were none.
func (k *Checker) replacedRole(conn *connection.Connection, name string) (access.Role, bool) {
	if role, found := k.priorAccess(name); found || conn == nil {
		return role, found
	}
	stored, found := conn.Roles.Refreshed(name)
	return model.AccessOf(stored), found
}

// listLines indents its lines, which keeps Terraform from wrapping them. It cuts only normal gains, and losses.
func listLines(gains, losses []wording.Line) string {
	lines := slices.Concat(prefixed("+", gains), prefixed("-", losses))
	shown := maxLines - 1
	for shown < len(gains) && gains[shown].Severity > wording.Normal {
		shown++
	}
	if len(lines) > shown+1 {
		moreGains := max(len(gains)-shown, 0)
		lines = append(lines[:shown], fmt.Sprintf("  ... and %d more (%d gained, %d lost), none of them high or critical",
			len(lines)-shown, moreGains, len(lines)-shown-moreGains))
	}
	return strings.Join(lines, "\n")
}

func prefixed(sign string, lines []wording.Line) []string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = "  " + sign + " " + line.Text
	}
	return texts
}
