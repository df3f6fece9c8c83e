package audit

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/group"
	"terraform-provider-kibana/internal/text/suggest"
)

// WhatCanRoles says what one user can do who holds all the named roles, or with no names, what each custom role permits. Any
// questions narrow the answer.
func (a *Auditor) WhatCanRoles(names []string, narrowed []Question, server Server) (*report.Report, error) {
	users, err := a.usersOf(names)
	if err != nil {
		return nil, err
	}
	type described struct {
		subject  report.Subject
		all      []wording.Line
		lifts    []string
		findings []finding
	}
	all := parallel.Map(users, func(held []inventory.Role) described {
		set := access.Of(accessOf(held)...)
		granted := set.Describe(nil, nil)
		one := described{all: wording.Granted(granted), lifts: a.lifts(held)}
		one.subject = a.subjectOfRoles(held, one.all)
		if narrowed == nil {
			one.findings = helpDesk{a, server, held, granted}.findings()
			return one
		}
		var lines []wording.Line
		for _, q := range narrowed {
			lines = append(lines, wording.Granted(q.reach(set))...)
		}
		one.subject.Gains = report.Lines(distinctLines(lines))
		return one
	})

	answer := a.newAnswer(warningsOf(narrowed))
	var (
		notes    []string
		findings []finding
		lines    []wording.Line
	)
	for _, one := range all {
		if len(names) > 0 || narrowed == nil || len(one.subject.Gains) > 0 {
			answer.Subjects = append(answer.Subjects, one.subject)
		}
		notes, findings, lines = append(notes, one.lifts...), append(findings, one.findings...), append(lines, one.all...)
	}
	notes = slices.Concat(notes, notesOf(findings), nearest(answer.Subjects, narrowed, lines))
	if narrowed == nil {
		notes = append(notes, server.leftOut(users)...)
	}
	if len(names) == 0 && narrowed == nil && a.HasHolders {
		notes = append(notes, a.upkeep(users, answer.Subjects)...)
	}
	noteEach(answer, notes)
	if len(users) == 0 {
		answer.Total = "This Kibana has no custom role."
	}
	return answer, nil
}

// usersOf gives the roles of each user to describe.
func (a *Auditor) usersOf(names []string) (users [][]inventory.Role, err error) {
	byName := map[string][]inventory.Role{}
	for _, one := range a.roles {
		byName[one.Name] = append(byName[one.Name], one)
		if len(names) == 0 && !one.IsReserved {
			users = append(users, []inventory.Role{one})
		}
	}
	var held []inventory.Role
	for i, name := range names {
		if byName[name] == nil {
			maps.DeleteFunc(byName, func(name string, _ []inventory.Role) bool { return a.lookup.Hidden[name] })
			where := "the files have"
			if a.HasKibana {
				where = "this Kibana has"
			}
			hint := suggest.Hint(name, maps.Keys(byName))
			if _, err := a.User(name); err == nil {
				hint = " For the user of that name, write -user."
			}
			return nil, fmt.Errorf("%s no role %q.%s", where, name, hint)
		}
		if !slices.Contains(names[:i], name) {
			held = append(held, byName[name]...)
		}
	}
	if len(held) > 0 {
		users = append(users, held)
	}
	return users, nil
}

func accessOf(held []inventory.Role) (roles []access.Role) {
	for _, one := range held {
		roles = append(roles, one.Access)
	}
	return roles
}

// lifts says which restriction of one role another cancels. Entries of several roles add up as those of one do.
func (a *Auditor) lifts(held []inventory.Role) (notes []string) {
	// The notes quote patterns and fields, which may be sensitive.
	if len(held) < 2 || slices.ContainsFunc(held, func(role inventory.Role) bool { return len(role.Access.Sensitive) > 0 }) {
		return nil
	}
	for _, c := range access.Cancelled(accessOf(held)...) {
		notes = append(notes, wording.Lift(c, a.nameOf(held[c.Role]), a.nameOf(held[c.ByRole])))
	}
	return grant.Distinct(notes)
}

// WhatCanHolders says what each of some holders can do. Any questions narrow the answer.
func (a *Auditor) WhatCanHolders(chosen Chosen, narrowed []Question, server Server) *report.Report {
	answer, notes := a.newAnswer(warningsOf(narrowed)), chosen.notes
	var (
		findings []finding
		lines    []wording.Line
	)
	for _, h := range chosen.holders {
		can := a.lookup.AccessOf(h.Holdings[0])
		all := can.Lines(func(s *access.Set) access.Differences { return s.Describe(nil, nil) })
		one := a.subjectOfHolder(h, all, func(string) bool { return true })
		if narrowed != nil {
			var reached []wording.Line
			for _, q := range narrowed {
				for _, line := range a.askHolders(q, []holder.Holder{h})[0].Gains {
					reached = append(reached, line.Line)
				}
			}
			one.Gains = report.Lines(distinctLines(reached))
		}
		answer.Subjects, lines = append(answer.Subjects, one), append(lines, all...)

		held := slices.DeleteFunc(slices.Clone(a.roles), func(role inventory.Role) bool { return !h.Holdings[0].Has(holder.Ref{Name: role.Name}) })
		notes = append(notes, a.lifts(held)...)
		if missing := can.Missing(); len(missing) > 0 {
			notes = append(notes, "Kibana has no role "+quotedList(missing)+", so that gives nothing unless roles.yml has it. Whoever creates it gives it at once.")
		}
		if narrowed == nil && len(held) > 0 && can.IsListed() {
			findings = append(findings, helpDesk{a, server, held, can.Set().Describe(nil, nil)}.findings()...)
		}
	}
	noteEach(answer, slices.Concat(notes, notesOf(findings), nearest(answer.Subjects, narrowed, lines)))
	return answer
}

func warningsOf(questions []Question) (warnings []string) {
	for _, q := range questions {
		warnings = append(warnings, q.warnings()...)
	}
	return warnings
}

func distinctLines(lines []wording.Line) (distinct []wording.Line) {
	for _, same := range group.By(lines, func(line wording.Line) string { return line.Text }) {
		distinct = append(distinct, same[0])
	}
	return distinct
}

// nearest says that a narrowed answer is empty, and which of all the lines has the most similar name.
func nearest(subjects []report.Subject, narrowed []Question, all []wording.Line) (notes []string) {
	if slices.ContainsFunc(subjects, func(one report.Subject) bool { return len(one.Gains) > 0 }) {
		return nil
	}
	for _, q := range narrowed {
		kind, rest, best := wording.KindIndex, ", nor to any other local index.", -1
		if q.isSpace {
			kind, rest = wording.KindKibana, ", nor to any other space."
		}
		for _, line := range all {
			for _, name := range line.Names {
				if shared := sharedPairs(name, q.name); shared > best && line.Kind == kind {
					rest, best = ". The nearest is: "+line.Text+".", shared
				}
			}
		}
		notes = append(notes, "There is no access to "+q.subject+rest)
	}
	return notes
}

// sharedPairs counts the pairs of neighbouring characters of x that y has too.
func sharedPairs(x, y string) (count int) {
	for i := 1; i < len(x); i++ {
		if strings.Contains(y, x[i-1:i+1]) {
			count++
		}
	}
	return count
}
