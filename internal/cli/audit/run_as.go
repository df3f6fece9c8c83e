package audit

import (
	"slices"

	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/report"
)

// targets are the usernames that reach what was asked.
type targets struct {
	// mapped are those that a rule names. Only in an LDAP or AD realm can anyone run as them.
	administrators, users, mapped []holder.Target
}

func (a *Auditor) targetsAmong(linesOf func(holder.Holder) []wording.Line) (found targets) {
	named := slices.DeleteFunc(slices.Clone(a.holders), func(h holder.Holder) bool { return len(h.Targets(0)) == 0 })
	for i, lines := range onceForEachAccess(named, linesOf) {
		switch h := named[i]; {
		case len(lines) == 0:
		case h.Kind == holder.Mapping:
			found.mapped = append(found.mapped, h.Targets(0)...)
		case slices.ContainsFunc(lines, func(line wording.Line) bool { return line.Critical }):
			found.administrators = append(found.administrators, h.Targets(0)...)
		default:
			found.users = append(found.users, h.Targets(0)...)
		}
	}
	return found
}

func (a *Auditor) runAsLines(h holder.Holder, reaching targets) []wording.Line {
	linesFor := func(some []holder.Target, isCritical bool) []wording.Line {
		return holder.RunAsLines(a.lookup.RunsAs(h.Holdings[0], some), isCritical)
	}
	lines := slices.Concat(linesFor(reaching.administrators, true), linesFor(reaching.users, false))
	for _, line := range linesFor(reaching.mapped, false) {
		line.Text += ", if that is an LDAP or AD user"
		lines = append(lines, line.Possibly())
	}
	return lines
}

// noteRunAs names the holders that are not listed, and may run as a member of a group that is. There is a subject for each holder.
func (a *Auditor) noteRunAs(answer *report.Report, subjects []report.Subject) {
	var (
		labels   []string
		hasGroup bool
	)
	for i, h := range a.holders {
		isListed := len(subjects[i].Gains) > 0
		hasGroup = hasGroup || (isListed && h.Kind == holder.Mapping && len(h.Targets(0)) == 0)
		if !isListed && a.lookup.MayRunAs(h.Holdings[0]) {
			labels = append(labels, report.NamedOf(h).Label())
		}
	}
	if hasGroup && len(labels) > 0 {
		answer.Note("These can run as other users, and reach it if one of those is an LDAP or AD user in a listed group: %s.", labels)
	}
}
