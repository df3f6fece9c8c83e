package memory

import (
	"slices"
	"testing"
)

func TestConflictsInEitherOrder(t *testing.T) {
	keep, protect := Change{From: "a", To: "a"}, Change{From: "a", To: "a", Protected: true}
	create, remove, rename := Change{To: "a"}, Change{From: "a"}, Change{From: "a", To: "b"}
	const named = ` (role "a")`
	for name, c := range map[string]struct {
		one, other Change
		imports    bool
		want       string
	}{
		"other names":          {keep, Change{From: "b", To: "c"}, false, ""},
		"unknown names":        {Change{}, Change{}, false, ""},
		"both destroyed":       {remove, remove, false, ""},
		"both in the state":    {keep, keep, false, "Warning: " + summaryShared + named},
		"both new":             {create, create, false, "Warning: " + summaryShared + named},
		"new address":          {remove, create, false, "Warning: " + summaryRace + named},
		"one of two dropped":   {remove, keep, false, "Warning: " + summaryDeletesKept + named},
		"one of two renamed":   {rename, keep, false, "Warning: " + summaryDeletesKept + named},
		"dropped and imported": {remove, keep, true, "Error: " + summaryDeletesKept},
		"dropped, protected":   {remove, protect, false, "Error: " + summaryDeletesKept},
	} {
		for _, changes := range [][]Change{{c.one, c.other}, {c.other, c.one}} {
			var r ByName[string]
			got := ""
			for _, change := range changes {
				if c.imports && change == keep {
					r.RecordImport("a")
				}
				change.Noun = "role"
				_, diags := r.RecordPlan(change, nil)
				for _, d := range diags {
					got += d.Severity().String() + ": " + d.Summary()
				}
			}
			if got != c.want {
				t.Errorf("%s, %v: got %q, want %q", name, changes, got, c.want)
			}
		}
	}
}

func TestOnlyThisRunsIDIsASecondPlan(t *testing.T) {
	var earlier ByName[string]
	saved, _ := earlier.RecordPlan(Change{}, nil)
	for _, prior := range [][]byte{nil, saved, []byte("true")} {
		var r ByName[string]
		runID, _ := r.RecordPlan(Change{From: "a", To: "a"}, prior)
		if _, diags := r.RecordPlan(Change{To: "a"}, slices.Clone(runID)); len(diags) > 0 {
			t.Errorf("the second plan of a replacement got %v", diags)
		}
		if _, diags := r.RecordPlan(Change{To: "a"}, prior); len(diags) != 1 {
			t.Errorf("another resource with the runID %s: want a warning, got %v", prior, diags)
		}
	}
}
