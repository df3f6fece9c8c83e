package audit

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"sync"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/group"
)

// WhoCan puts the question to each role, and then to each holder with all its roles together.
func (a *Auditor) WhoCan(q Question) *report.Report {
	answer := a.newAnswer(q.warnings())
	if q.field != "" {
		q = a.withInnerFields(answer, q)
	}
	var unlisted []inventory.Role
	for i, lines := range parallel.Map(a.roles, func(role inventory.Role) []wording.Line {
		if !access.MayReach(role.Access, q.concern) {
			return nil
		}
		return wording.Granted(q.reach(access.Of(role.Access)))
	}) {
		if len(lines) > 0 {
			answer.Subjects = append(answer.Subjects, a.subjectOfRoles(a.roles[i:i+1], lines))
		} else if access.MayBeNear(a.roles[i].Access, q.concern) {
			unlisted = append(unlisted, a.roles[i])
		}
	}
	counts := fmt.Sprintf("%d of %d roles", len(answer.Subjects), len(a.roles))
	if q.field != "" {
		a.addPairs(answer, q, unlisted)
		a.noteInnerFields(answer, q, unlisted)
	}
	if a.HasHolders {
		all := a.askHolders(q, a.holders)
		a.noteRunAs(answer, all)
		listed := slices.DeleteFunc(all, func(one report.Subject) bool { return len(one.Gains) == 0 })
		answer.Subjects, counts = append(answer.Subjects, listed...), fmt.Sprintf("%s and %d of %d holders", counts, len(listed), len(a.holders))
	}
	if q.alike != nil {
		answer.Note("Any of %s counts, since a deprecated feature id and its successors open the same feature.", q.alike)
	}
	answer.Total = counts + " can or may reach " + q.subject + "."
	return answer
}

// askHolders gives a subject for each. One that can run as a user who reaches it, reaches it too.
func (a *Auditor) askHolders(q Question, holders []holder.Holder) []report.Subject {
	own := func(h holder.Holder) []wording.Line {
		if !a.lookup.MayReach(h.Holdings[0], q.concern) {
			return nil
		}
		return a.lookup.AccessOf(h.Holdings[0]).Lines(q.reach)
	}
	reaching := sync.OnceValue(func() targets { return a.targetsAmong(own) })
	all := onceForEachAccess(holders, func(h holder.Holder) []wording.Line {
		lines := own(h)
		// Whoever can take over the cluster can run as anyone.
		if wording.Worst(lines) == wording.Critical || !a.lookup.MayRunAs(h.Holdings[0]) {
			return lines
		}
		return append(lines, a.runAsLines(h, reaching())...)
	})

	subjects, gives := make([]report.Subject, len(holders)), a.givers(q)
	for i, h := range holders {
		subjects[i] = a.subjectOfHolder(h, all[i], func(name string) bool {
			if h.Kind == holder.APIKey {
				return access.MayReach(h.Holdings[0].Record.Key.Copy[name], q.concern)
			}
			return len(all[i]) > 0 && gives(name)
		})
	}
	return subjects
}

// givers gives a test for the roles that have a part in what a holder reaches. Any privilege on the same indices may, since it
// can lift another role's restriction.
func (a *Auditor) givers(q Question) func(name string) bool {
	about, answers := q.concern, map[string]bool{}
	if !q.isSpace {
		about = access.OnIndex(q.name, "all")
	}
	return func(name string) bool {
		if _, isKnown := answers[name]; !isKnown {
			held := holder.Holding{Refs: []holder.Ref{{Name: name}}}
			alone := a.lookup.AccessOf(held)
			reaches := func(role access.Role) bool {
				return access.MayReach(role, about) && len(access.Of(role).Reach(about).List) > 0
			}
			answers[name] = !alone.IsListed() || a.lookup.MayRunAs(held) || slices.ContainsFunc(alone.Known, reaches)
		}
		return answers[name]
	}
}

// onceForEachAccess is parallel.Map for what depends only on a holder's access, which thousands may share.
func onceForEachAccess[T any](holders []holder.Holder, f func(holder.Holder) T) []T {
	positions := make([]int, len(holders))
	for i := range positions {
		positions[i] = i
	}
	keys := parallel.Map(holders, func(h holder.Holder) [sha256.Size]byte { return h.Holdings[0].AccessKey() })
	alike, results := group.By(positions, func(i int) [sha256.Size]byte { return keys[i] }), make([]T, len(holders))
	for at, result := range parallel.Map(alike, func(same []int) T { return f(holders[same[0]]) }) {
		for _, i := range alike[at] {
			results[i] = result
		}
	}
	return results
}
