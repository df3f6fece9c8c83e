package review

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/difference"
	"terraform-provider-kibana/internal/access/fingerprint"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/group"
	"terraform-provider-kibana/internal/kibana"
)

// Two roles can read more together than alone. Of protected data that is a gain, since someone may hold both. Of any other it is a note.

const (
	// These bound the weight of the pairs that are compared. A usual pair weighs 2, and takes about a millisecond. Past the
	// second, a line says that protected data may be reached.
	notedPairsBudget     = 2000
	protectedPairsBudget = 100_000
	maxPairNotes         = 10
)

type pair [2]planfile.Change

// together adds the gains and the notes of the pairs that the plan makes. The holders are nil if none are known.
func (c comparer) together(r *report.Report, plan *planfile.Plan, known inventory.Inventory, p *people) {
	// Without such a change no pair is new, and the state need not be decoded.
	isNews := func(change planfile.Change) bool {
		return change.IsImported || (change.Action != planfile.Delete && changesIndices(change))
	}
	if len(plan.Drift) == 0 && !slices.ContainsFunc(plan.Roles, isNews) {
		return
	}
	roles, isGain := rolesAfter(plan, known), map[[2]planfile.Identity]bool{}
	if c.Protected != nil {
		crossing := crossingRoles(r.Subjects)
		isOnBoarded := func(change planfile.Change) bool {
			var open access.Role
			open.Elasticsearch.Indices = slices.DeleteFunc(slices.Clone(change.After.Elasticsearch.Indices), func(e kibana.IndexGrant) bool { return e.Query != "" })
			return !crossing[change.Name] && !access.MayBeNear(open, c.Protected) && c.isOneTenants(change.After)
		}
		near := slices.DeleteFunc(sinceLastReview(roles, plan.Drift), func(one planfile.Change) bool { return !access.MayBeNear(one.After, c.Protected) })
		pairs, isComplete := pairsToCompare(near, isOnBoarded, protectedPairsBudget)
		for i, one := range parallel.Map(pairs, c.protectedTogether) {
			if len(one.Gains) > 0 {
				r.Subjects, isGain[[2]planfile.Identity{pairs[i][0].Identity, pairs[i][1].Identity}] = append(r.Subjects, one), true
			}
		}
		if !isComplete {
			r.Subjects = append(r.Subjects, uncomparedPairs(near))
		}
	}

	pairs, isComplete := pairsToCompare(roles, func(planfile.Change) bool { return true }, notedPairsBudget)
	pairs = slices.DeleteFunc(pairs, func(two pair) bool { return isGain[[2]planfile.Identity{two[0].Identity, two[1].Identity}] })
	c.notePairs(r, pairs, isComplete, shownByHolders(r, p))
}

// sinceLastReview takes each role to have been what a review last saw of it: nothing if it is imported, and else its state.
func sinceLastReview(roles []planfile.Change, drifted []planfile.Drift) []planfile.Change {
	inState := map[string]access.Role{}
	for _, drift := range drifted {
		inState[drift.Address] = drift.State
	}
	roles = slices.Clone(roles)
	for i, one := range roles {
		if state, hasDrifted := inState[one.Address]; one.IsImported || (hasDrifted && one.Action != planfile.Create && !isAsInState(one, state)) {
			roles[i].Before = state
		}
	}
	return roles
}

// isAsInState reports a change that undoes drift. That gives back what was removed by hand, so the server's version counts then.
func isAsInState(change planfile.Change, state access.Role) bool {
	change.Before = state
	return !changesIndices(change)
}

func changesIndices(change planfile.Change) bool {
	return !reflect.DeepEqual(change.Before.Elasticsearch.Indices, change.After.Elasticsearch.Indices)
}

// rolesAfter are the roles that exist after the apply.
func rolesAfter(plan *planfile.Plan, known inventory.Inventory) (roles []planfile.Change) {
	isNamed := map[string]bool{}
	for _, change := range plan.AllRoles() {
		isNamed[change.Name] = true
		if change.Action != planfile.Delete {
			roles = append(roles, change)
		}
	}
	for _, role := range known.Roles() {
		if !isNamed[role.Name] && !role.IsReserved {
			id := planfile.Identity{Name: role.Name, SensitiveName: role.IsHidden}
			roles, isNamed[role.Name] = append(roles, planfile.Change{Identity: id, Action: planfile.Keep, Before: role.Access, After: role.Access}), true
		}
	}
	return roles
}

// pairsToCompare leaves out the pairs of a new role for which mayBeRoutine holds, where a role like it made them already.
func pairsToCompare(roles []planfile.Change, mayBeRoutine func(planfile.Change) bool, budget int) (pairs []pair, isComplete bool) {
	after, novelty := make([]access.Role, len(roles)), make([]access.Novelty, len(roles))
	for i, one := range roles {
		switch after[i] = one.After; {
		case !changesIndices(one):
		case one.Action == planfile.Create && mayBeRoutine(one):
			novelty[i] = access.Routine
		default:
			novelty[i] = access.Changed
		}
	}
	spent := 0
	for x, y := range access.PairsToTry(after, novelty) {
		// One name at two addresses is on two servers.
		if roles[x].Name == roles[y].Name && roles[x].Name != "" {
			continue
		}
		if spent > budget {
			return pairs, false
		}
		spent += weightOf(after[x]) + weightOf(after[y])
		pairs = append(pairs, pair{roles[x], roles[y]})
	}
	return pairs, true
}

// weightOf counts one for a role, one for every five patterns, and one for each kilobyte of its queries.
func weightOf(role access.Role) int {
	patterns, queryBytes := 0, 0
	for _, entry := range role.Elasticsearch.Indices {
		patterns += len(entry.Names)
		queryBytes += len(entry.Query)
	}
	return 1 + patterns/5 + queryBytes/1000
}

// protectedTogether has no gains unless the two newly get protected data, and only together.
func (c comparer) protectedTogether(two pair) report.Subject {
	// The order of the plan must not decide the id.
	if fmt.Sprint(two[0].Identity) > fmt.Sprint(two[1].Identity) {
		two[0], two[1] = two[1], two[0]
	}
	linesBeyond := func(a, b planfile.Change) []wording.Line {
		found := access.ReadTogether(a.After, b.After, c.Protected, a.Before, b.Before)
		found.List = slices.DeleteFunc(found.List, func(d difference.Difference) bool { return !d.IsProtected })
		lines := wording.Identified(found)
		for i := range lines {
			lines[i].Text = "possibly more than " + c.quotedName(a.Identity) + " allows: " + strings.TrimPrefix(lines[i].Text, "possibly ")
			lines[i].Certain, lines[i].Critical = false, false
		}
		return lines
	}
	// The lines say what the two have beyond the first. Beyond the one that hides fields, they name those.
	lines := linesBeyond(two[0], two[1])
	namesFields := func(line wording.Line) bool { return line.Kind == wording.KindFields }
	if len(lines) > 0 && !slices.ContainsFunc(lines, namesFields) {
		if other := linesBeyond(two[1], two[0]); slices.ContainsFunc(other, namesFields) {
			lines = other
		}
	}

	one := report.Subject{Kind: report.Roles, Action: report.Update, Losses: []report.Line{}}
	var names []string
	for _, role := range two {
		name := c.quotedName(role.Identity)
		one.HasSecret = one.HasSecret || name == report.Sensitive
		names, one.Key = append(names, name), one.Key+fmt.Sprintf("%q %s ", role.Address, name)
		if role.Address != "" && c.names.hasAddresses {
			one.Addresses = append(one.Addresses, role.Address)
		}
	}
	one.Name = strings.Join(names, " and ")
	one.Gains = withIDs(one, lines)
	return one
}

func (c comparer) quotedName(id planfile.Identity) string {
	if name := c.names.of(id); name != id.Name {
		return name
	}
	return strconv.Quote(id.Name)
}

// uncomparedPairs has an id that holds only for the same roles.
func uncomparedPairs(roles []planfile.Change) report.Subject {
	one := report.Subject{Kind: report.Roles, Name: "other roles", Action: report.Update, Losses: []report.Line{}}
	var fingerprints []fingerprint.Fingerprint
	for _, role := range roles {
		for _, line := range wording.Identified(access.Of(role.After).Describe(nil, nil)) {
			fingerprints = append(fingerprints, line.Fingerprint.WithPrefix(role.Address))
		}
	}
	one.Gains = withIDs(one, []wording.Line{{
		Kind: wording.KindUnknown, Severity: wording.High, Protected: true, Fingerprint: fingerprint.Join(fingerprints),
		Text:    "possibly protected data: there are too many pairs of roles to compare them all (protected)",
		Columns: wording.Columns{Privileges: []string{}, Names: []string{}},
	}})
	return one
}

// shownByHolders gives a test for a pair and a pattern of which a holder of both has a gain.
func shownByHolders(r *report.Report, p *people) func(two pair, pattern string) bool {
	gainers := map[string][]holder.Holding{}
	if p != nil {
		holdings := map[[2]string]holder.Holding{}
		for _, h := range p.holders {
			holdings[[2]string{string(h.Kind), h.Identity}] = h.Holdings[afterApply]
		}
		for _, one := range r.Planned() {
			for _, gain := range one.Gains {
				for _, name := range gain.Names {
					gainers[name] = append(gainers[name], holdings[[2]string{string(one.Kind), one.Key}])
				}
			}
		}
	}
	return func(two pair, pattern string) bool {
		return slices.ContainsFunc(gainers[pattern], func(held holder.Holding) bool {
			return held.Has(holder.Ref{Name: two[0].Name}) && held.Has(holder.Ref{Name: two[1].Name})
		})
	}
}

// notePairs has at most one note for each pattern.
func (c comparer) notePairs(r *report.Report, pairs []pair, isComplete bool, isShown func(pair, string) bool) {
	var patterns []string
	rolesOf := map[string][]string{}
	for i, found := range parallel.Map(pairs, newlyReadTogether) {
		for _, pattern := range slices.DeleteFunc(found, func(pattern string) bool { return isShown(pairs[i], pattern) }) {
			patterns = append(patterns, pattern)
			rolesOf[pattern] = append(rolesOf[pattern], c.names.of(pairs[i][1].Identity), c.names.of(pairs[i][0].Identity))
		}
	}
	byRoles := group.By(grant.Distinct(patterns), func(pattern string) string { return fmt.Sprintf("%q", rolesOf[pattern]) })
	for _, same := range byRoles[:min(len(byRoles), maxPairNotes)] {
		const ending = " reads more of %s than either role allows alone. After the apply, what-can shows it."
		names := rolesOf[same[0]]
		others := slices.DeleteFunc(grant.Distinct(names), func(name string) bool { return name == names[0] })
		switch {
		case len(names) == 2:
			r.Note("Whoever holds both %s and %s"+ending, names[:1], names[1:], same)
		case !slices.ContainsFunc(slices.Collect(slices.Chunk(names, 2)), func(two []string) bool { return two[0] != names[0] }):
			r.Note("Whoever holds %s and any of %s"+ending, names[:1], others, same)
		default:
			r.Note("Whoever holds some two of %s"+ending, grant.Distinct(names), same)
		}
	}
	if !isComplete || len(byRoles) > maxPairNotes {
		r.Note("Other pairs of roles may read more together than alone: there are too many to compare and list them all.")
	}
}

// newlyReadTogether gives the patterns on which two roles read together what they did not before the plan.
func newlyReadTogether(two pair) []string {
	a, b := two[0], two[1]
	after := patternsIn(access.ReadTogether(a.After, b.After, nil))
	if len(after) == 0 {
		return nil
	}
	before := patternsIn(access.ReadTogether(a.Before, b.Before, nil))
	if len(before) == 0 {
		return after
	}
	// Where they read more together before too, only what is added to that is news.
	added := patternsIn(access.ReadTogether(a.After, b.After, nil, a.Before, b.Before))
	return slices.DeleteFunc(after, func(name string) bool { return slices.Contains(before, name) && !slices.Contains(added, name) })
}

func patternsIn(found access.Differences) (patterns []string) {
	for _, line := range wording.Gains(found) {
		patterns = append(patterns, line.Names...)
	}
	return grant.Distinct(patterns)
}
