package review

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-kibana/internal/access/fingerprint"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/group"
)

// holderLines are the sets that the package's documentation names, for one holder.
type holderLines struct {
	gains, losses, givenBack, imported               []wording.Line
	gainsKept, gainsUndone, lossesKept, lossesUndone []wording.Line
}

// holders gives what the plan makes each holder gain and lose, and then what each was given or lost by hand. Crossing
// has the roles whose own lines cross tenants.
func (c comparer) holders(p *people, crossing map[string]bool) (planned, byHand []report.Subject) {
	// Whoever is given roles by a rule that cannot be decided may be any of those who seem to lose them.
	undecided := map[holder.Ref]bool{}
	for _, h := range p.holders {
		for _, ref := range h.Holdings[afterApply].Beyond(h.Holdings[beforeApply]) {
			undecided[ref] = undecided[ref] || h.IsUndecided
		}
	}
	differing := slices.DeleteFunc(slices.Clone(p.holders), func(h holder.Holder) bool { return !p.mayDiffer(h) && !p.after.MayRunAs(h.Holdings[afterApply]) })
	alike := group.By(differing, holder.Holder.HoldingsKey)
	byRunAs := p.takeoversByRunAs()
	lines := parallel.Map(alike, func(same []holder.Holder) (lines holderLines) {
		if p.mayDiffer(same[0]) {
			lines = c.compareHoldings(p, same[0], undecided)
			lines.gains = c.withCrossings(lines, p, same[0], crossing)
		}
		at := same[0].Holdings
		lines.gains = append(lines.gains, byRunAs(at[beforeApply], at[afterApply])...)
		if at[onServer].IsLike(at[settled]) && !at[inState].IsLike(at[onServer]) {
			lines.gainsKept = append(lines.gainsKept, byRunAs(at[inState], at[onServer])...)
		}
		return lines
	})
	for i, same := range alike {
		for _, h := range same {
			planned, byHand = append(planned, p.plannedSubject(h, lines[i])), append(byHand, p.driftSubject(h, lines[i]))
		}
	}
	return planned, byHand
}

func (c comparer) compareHoldings(p *people, h holder.Holder, undecided map[holder.Ref]bool) (lines holderLines) {
	at, none := h.Holdings, p.before.Of().Minus(p.before.Of())
	before, after := p.before.AccessOf(at[beforeApply]), p.after.AccessOf(at[afterApply])
	gained, lost := lessWider(p.after, at[afterApply], at[beforeApply], after.Minus(before)), lessWider(p.before, at[beforeApply], at[afterApply], before.Minus(after))
	for _, ref := range at[beforeApply].Refs {
		switch isKept := at[afterApply].Has(ref); {
		case isKept && p.changed[ref.Name]:
			// The role's own lines have that.
			gained, lost = gained.Minus(p.after.AccessOfRefs(ref)), lost.Minus(p.before.AccessOfRefs(ref))
		case !isKept && ((undecided[ref] && h.Kind == holder.Mapping) || at[afterApply].Has(holder.Ref{Kind: holder.ByUnknown})):
			lost = lost.Minus(p.before.AccessOfRefs(ref))
		}
	}
	if !at[inState].IsLike(at[beforeApply]) {
		state := p.before.AccessOf(at[inState])
		lines.givenBack, _ = c.DescribeChange(gained.And(state), none)
		gained = gained.Minus(state)
	}
	if !at[beforeApply].IsLike(at[afterApply]) || slices.ContainsFunc(slices.Concat(before.Known, after.Known), isRestricted) {
		lines.gains, lines.losses = c.DescribeChange(gained, lost)
	}
	if at[beforeApply].IsLike(at[afterApply]) {
		// Subtracting a role does not take away its unknown values, but its own lines have those too.
		isPending := func(line wording.Line) bool { return line.Pending }
		lines.gains, lines.losses = slices.DeleteFunc(lines.gains, isPending), slices.DeleteFunc(lines.losses, isPending)
	}
	if !at[unimported].IsLike(at[beforeApply]) {
		lines.imported, _ = c.DescribeChange(lessWider(p.after, at[afterApply], at[unimported], after.Minus(p.before.AccessOf(at[unimported]))).And(before), none)
	}

	if !at[inState].IsLike(at[onServer]) {
		// What a role's own change undoes is that role's matter, so all three have the same roles.
		state, server, later := p.before.AccessOf(at[inState]), p.before.AccessOf(at[onServer]), p.before.AccessOf(at[settled])
		if slices.ContainsFunc(at[settled].Beyond(at[onServer]), func(ref holder.Ref) bool { return p.changed[ref.Name] }) {
			// A role that takes another's place may exist only after the apply.
			later = p.after.AccessOf(at[settled])
		}
		gained, lost := lessWider(p.before, at[onServer], at[inState], server.Minus(state)), lessWider(p.before, at[inState], at[onServer], state.Minus(server))
		lines.gainsKept, lines.lossesUndone = c.DescribeChange(gained.And(later), lost.And(later))
		lines.gainsUndone, lines.lossesKept = c.DescribeChange(gained.Minus(later), lost.Minus(later))
	}
	return lines
}

// lessWider takes out of what one holding has beyond another the roles that it has as a part of a wider holder. That holder's
// lines show them, so a role for a whole realm is not listed again for each group of the realm.
func lessWider(roles *holder.Roles, held, other holder.Holding, remainder holder.Remainder) holder.Remainder {
	if implied := held.ImpliedBeyond(other); len(implied) > 0 {
		return remainder.Minus(roles.AccessOfRefs(implied...))
	}
	return remainder
}

func (p *people) plannedSubject(h holder.Holder, lines holderLines) report.Subject {
	before, after := h.Holdings[beforeApply], h.Holdings[afterApply]
	isOnlyImported := len(lines.gains)+len(lines.losses)+len(lines.givenBack) == 0
	if isOnlyImported {
		before = h.Holdings[unimported]
	}
	one := p.subjectOf(h, before, after)
	if isOnlyImported {
		one.Action = report.Import
	}
	imported := importedLines(ranked(h, one, lines.imported), "holder")
	one.Gains = worstFirst(withIDs(one, wording.GivenBack(ranked(h, one, lines.givenBack))), withIDs(one, ranked(h, one, lines.gains)), withIDs(one, imported))
	one.Losses = report.Lines(lines.losses)
	return one
}

func (p *people) driftSubject(h holder.Holder, lines holderLines) report.Subject {
	one := p.subjectOf(h, h.Holdings[inState], h.Holdings[onServer])
	one.IsByHand, one.IsUnmanaged = true, one.Action != report.Delete && len(one.Addresses) == 0
	one.Gains = keptAndUndone(withIDs(one, ranked(h, one, lines.gainsKept)), withIDs(one, ranked(h, one, lines.gainsUndone)))
	one.Losses = keptAndUndone(report.Lines(lines.lossesKept), report.Lines(lines.lossesUndone))
	return one
}

// subjectOf is the holder, with no lines yet.
func (p *people) subjectOf(h holder.Holder, earlier, later holder.Holding) report.Subject {
	one := report.Subject{Kind: report.Kind(h.Kind), Name: h.Name, Key: h.Identity, HasSecret: h.HasSecret, Action: report.Update, IsAmbiguous: p.hasClusters}
	switch {
	case earlier.IsNothing():
		one.Action = report.Create
	case later.IsNothing():
		one.Action = report.Delete
	}
	given, taken := later.Beyond(earlier), earlier.Beyond(later)
	one.Given, one.Taken = p.namesOf(given), p.namesOf(taken)

	records := slices.Concat(later.GiversOf(given), earlier.GiversOf(taken))
	if len(records) == 0 {
		records = slices.Concat(later.GiversOf(later.Refs), []*holder.Record{later.Record, earlier.Record})
	}
	for _, r := range records {
		switch {
		case r == nil:
		case r.Address != "":
			one.Addresses = append(one.Addresses, r.Address)
		case r.Kind == holder.APIKey && r.Key.Owner != "":
			one.Owner = r.Key.Owner
		case r.Kind == holder.Mapping && !r.Sensitive.Has(holder.NamePart):
			one.Mappings = append(one.Mappings, r.Name)
		}
	}
	one.Addresses, one.Mappings = grant.Distinct(one.Addresses), grant.Distinct(one.Mappings)

	one.IsAnyone = h.IsAnyone && !h.IsUndecided
	for _, ref := range given {
		one.OnceOnlyTo = cmp.Or(one.OnceOnlyTo, later.Widened[ref])
	}
	for _, ref := range taken {
		one.NowOnlyTo = cmp.Or(one.NowOnlyTo, later.Narrowed[ref])
	}
	return one
}

func (p *people) namesOf(refs []holder.Ref) (names report.RoleNames) {
	for _, ref := range refs {
		if ref.Kind == holder.ByTemplate {
			names.Patterns = grant.Distinct(append(names.Patterns, p.after.NameOf(ref)))
		} else {
			names.Names = append(names.Names, p.after.NameOf(ref))
		}
	}
	return names
}

// ranked copies the gains of a holder, and raises them where it is not plain who gets them.
func ranked(h holder.Holder, one report.Subject, gains []wording.Line) []wording.Line {
	gains = slices.Clone(gains)
	for i, line := range gains {
		if h.IsUndecided || one.IsAnyone || one.OnceOnlyTo != "" {
			gains[i].Severity = max(line.Severity, wording.High)
		}
		if h.IsUndecided {
			gains[i] = gains[i].Possibly()
		}
		if h.IsUnknown {
			gains[i].Text += " (an approval holds for whoever it turns out to be)"
		}
	}
	return gains
}

// unjudged gives one line for each change that could not be decoded. A change by hand has none beside one of the plan's own.
func unjudged(changes []planfile.Unjudged) (subjects []report.Subject) {
	for _, same := range group.By(changes, func(change planfile.Unjudged) string { return change.Address }) {
		if planned := slices.DeleteFunc(slices.Clone(same), func(change planfile.Unjudged) bool { return change.IsByHand }); len(planned) > 0 {
			same = planned
		}
		for _, change := range same {
			one := report.Subject{
				Kind: report.Other, Name: change.Address, Key: change.Address, Addresses: []string{change.Address},
				Action: report.Action(change.Action), IsByHand: change.IsByHand, Losses: []report.Line{},
			}
			if change.Action == planfile.Keep {
				one.Action = report.Import
			}
			one.Gains = withIDs(one, []wording.Line{{
				Kind: wording.KindUnknown, Severity: wording.High, Columns: wording.Columns{Privileges: []string{}, Names: []string{}},
				Text:        "possibly any access: it is not judged, since " + change.Reason + ". Read its change in the plan",
				Fingerprint: fingerprint.Fingerprint{HasSecret: change.HasSecret}.WithPrefix(fmt.Sprint(change.Action, " ", change.Digest)),
			}})
			if change.IsByHand {
				one.Gains = keptAndUndone(one.Gains, nil)
			}
			subjects = append(subjects, one)
		}
	}
	return subjects
}
