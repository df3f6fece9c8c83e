package documents

import (
	"slices"

	"terraform-provider-kibana/internal/access/pattern"
)

// Work is counted in units of some ten nanoseconds and a few bytes, so the budgets bound both time and memory.
const (
	// questionBudget is the work after which one question is given up.
	questionBudget = 12_000_000
	// totalBudget is the work after which an Algebra answers no question that needs the solver.
	totalBudget = 50_000_000
	// nodeCost is the work of handing a node to the solver.
	nodeCost = 25
)

// Subset reports whether y has every document of x.
func (a *Algebra) Subset(x, y Set) pattern.Answer {
	if x == y || x == None || y == All {
		return pattern.Yes
	}
	outside := a.Minus(x, y)
	answer, isKnown := a.isEmpty[outside]
	if !isKnown {
		_, exists := a.find(outside)
		answer = opposite(exists)
		a.isEmpty[outside] = answer
	}
	return answer
}

// Simplest gives All or None for a set that is proved to be one of them, and else the set itself.
func (a *Algebra) Simplest(s Set) Set {
	// Without a negation, a document that meets no condition is outside, and one that meets all is inside.
	switch {
	case !slices.ContainsFunc(a.literals(s), Set.isNegated):
		return s
	case a.Subset(All, s) == pattern.Yes:
		return All
	case a.Subset(s, None) == pattern.Yes:
		return None
	}
	return s
}

// find looks for a document of s, and gives the conditions that it meets. It meets few that it need not.
func (a *Algebra) find(s Set) (met map[Set]bool, exists pattern.Answer) {
	switch {
	case s == All || s == None:
		return nil, answerOf(s == All)
	case a.work > totalBudget:
		return nil, pattern.Undecided
	}
	conditions, intersections := a.nodesIn(s)
	numbers := make(map[Set]literal, len(conditions)+len(intersections))
	for i, n := range slices.Concat(conditions, intersections) {
		numbers[n] = literal(2 * i)
	}
	literalOf := func(s Set) literal { return numbers[s&^1] | literal(s&1) }

	solver := newSolver(len(numbers))
	a.work += nodeCost * len(numbers)
	// An intersection is true if all its parts are, and only then.
	for _, n := range intersections {
		whole := []literal{literalOf(n)}
		for _, part := range a.nodeOf(n).parts {
			solver.add(literalOf(n.Not()), literalOf(part))
			whole = append(whole, literalOf(part.Not()))
		}
		solver.add(whole...)
	}
	for _, pair := range a.implications(conditions, a.work+questionBudget) {
		solver.add(literalOf(pair[0].Not()), literalOf(pair[1]))
	}
	exists = solver.solve(literalOf(s), questionBudget)
	a.work += solver.work

	met = map[Set]bool{}
	for _, c := range conditions {
		if exists == pattern.Yes && solver.is(literalOf(c), true) {
			met[c] = true
		}
	}
	return met, exists
}

// nodesIn lists the nodes that s is made of, in the order in which they were made.
func (a *Algebra) nodesIn(s Set) (conditions, intersections []Set) {
	a.visit(s, func(inner Set) {
		if a.nodeOf(inner).condition != nil {
			conditions = append(conditions, inner&^1)
		} else {
			intersections = append(intersections, inner&^1)
		}
	})
	slices.Sort(conditions)
	slices.Sort(intersections)
	return slices.Compact(conditions), slices.Compact(intersections)
}
