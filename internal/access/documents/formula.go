package documents

// Formula is a Set written out as a tree, to be shown.
type Formula struct {
	// Condition is set for a leaf, and IsNegated if the documents must fail it.
	Condition *Condition
	IsNegated bool
	// Parts must all hold, or with IsUnion any of them.
	Parts   []Formula
	IsUnion bool
}

// maxBranches bounds a Formula. A set shares its parts, so a tree of it can be far larger, as for minimum_should_match.
const maxBranches = 60

// Formula writes a set out. It reports false for one that has too many branches to be read.
func (a *Algebra) Formula(s Set) (Formula, bool) {
	branches := 0
	var write func(Set) Formula
	write = func(s Set) Formula {
		if c := a.nodeOf(s).condition; c != nil {
			return Formula{Condition: c, IsNegated: s.isNegated()}
		}
		branches++
		f := Formula{IsUnion: s.isNegated()}
		for _, part := range a.operands(s) {
			if branches <= maxBranches {
				f.Parts = append(f.Parts, write(part))
			}
		}
		return f
	}
	f := write(s)
	return f, branches <= maxBranches
}

// Conditions lists those that a set depends on.
func (a *Algebra) Conditions(s Set) (conditions []*Condition) {
	for _, literal := range a.literals(s) {
		conditions = append(conditions, a.nodeOf(literal).condition)
	}
	return conditions
}
