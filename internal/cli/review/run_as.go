package review

import (
	"slices"
	"sync"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/report"
)

// Whoever can run as a user has that user's access. A line of run_as is high, whoever that is, so only a takeover needs one more.

// administrators are the users who can take over the cluster at a moment.
func (p *people) administrators(roles *holder.Roles, moment int) (targets []holder.Target) {
	for _, h := range p.holders {
		if h.Kind == holder.User && roles.TakesOver(h.Holdings[moment]) {
			targets = append(targets, h.Targets(moment)...)
		}
	}
	return targets
}

// takeoversByRunAs gives a function for the line of a holder that can run as an administrator after the apply, and could not before.
func (p *people) takeoversByRunAs() func(before, after holder.Holding) []wording.Line {
	earlier := sync.OnceValue(func() []holder.Target { return p.administrators(p.before, beforeApply) })
	later := sync.OnceValue(func() []holder.Target { return p.administrators(p.after, afterApply) })
	return func(before, after holder.Holding) []wording.Line {
		if !p.after.MayRunAs(after) {
			return nil
		}
		gained := holder.Without(p.after.RunsAs(after, later()), p.before.RunsAs(before, earlier()))
		if len(gained) == 0 || p.after.TakesOver(after) || p.before.TakesOver(before) {
			return nil
		}
		return holder.RunAsLines(gained, true)
	}
}

// noteRunAs names those who can run as a user who gains access, by a line of its own or of one of its roles.
func (p *people) noteRunAs(r *report.Report) {
	type subject struct {
		kind report.Kind
		key  string
	}
	gains := map[subject]bool{}
	// One request runs as one user, so run_as is not passed on.
	isPassedOn := func(line report.Line) bool { return line.Kind != wording.KindRunAs }
	for _, one := range r.Planned() {
		gains[subject{one.Kind, one.Key}] = gains[subject{one.Kind, one.Key}] || slices.ContainsFunc(one.Gains, isPassedOn)
	}
	var gainers []holder.Target
	for _, h := range p.holders {
		roleGains := func(ref holder.Ref) bool { return gains[subject{report.Role, ref.Name}] }
		if gains[subject{report.Kind(h.Kind), h.Identity}] || slices.ContainsFunc(h.Holdings[afterApply].Refs, roleGains) {
			gainers = append(gainers, h.Targets(afterApply)...)
		}
	}
	var users, labels []string
	for _, h := range p.holders {
		targets := holder.Without(p.after.RunsAs(h.Holdings[afterApply], gainers), h.Targets(afterApply))
		if len(targets) == 0 || p.after.TakesOver(h.Holdings[afterApply]) {
			continue
		}
		labels = append(labels, report.NamedOf(h).Label())
		for _, t := range targets {
			users = append(users, t.Shown)
		}
	}
	if len(labels) > 0 {
		r.Note("Whoever can run as %s gets those gains too: %s.", grant.Distinct(users), labels)
	}
}
