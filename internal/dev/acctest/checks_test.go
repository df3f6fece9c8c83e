package acctest

import (
	"strings"
	"testing"

	tfjson "github.com/hashicorp/terraform-json"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
)

func TestErrorWith(t *testing.T) {
	const errors = ": exit status 1\n\nError: Bad name\n\n  with a.b,\n\nThe name \"a\" has\na comma (,).\nEach needs one.\n\nError: Bad query\n\nIt is empty.\n"
	const atPlan, atApply = "Error running pre-apply plan" + errors, "Error running apply" + errors
	for _, test := range []struct {
		summary   string
		fragments []string
		want      bool
	}{
		{"Bad name", []string{`"a" has a comma (,)`, "Each needs"}, true},
		{"Bad query", []string{"empty"}, true},
		{"Bad", nil, false},
		{"Bad name", []string{"empty"}, false},
		{"Bad query", []string{"comma"}, false},
	} {
		plan, apply := ErrorWith(test.summary, test.fragments...), ApplyErrorWith(test.summary, test.fragments...)
		if plan.MatchString(atPlan) != test.want || apply.MatchString(atApply) != test.want {
			t.Errorf("%q with %q: want a match %t", test.summary, test.fragments, test.want)
		}
		if plan.MatchString(atApply) || apply.MatchString(atPlan) || plan.MatchString("Error running post-apply refresh plan"+errors) {
			t.Errorf("%q matches in the wrong command", test.summary)
		}
	}
}

func TestChangesWantsExactlyThose(t *testing.T) {
	change := func(address string, actions ...tfjson.Action) *tfjson.ResourceChange {
		return &tfjson.ResourceChange{Address: address, Change: &tfjson.Change{Actions: actions}}
	}
	imported, moved := change("imported", tfjson.ActionNoop), change("moved", tfjson.ActionNoop)
	imported.Change.Importing, moved.PreviousAddress = &tfjson.Importing{}, "old"
	plan := &tfjson.Plan{ResourceChanges: []*tfjson.ResourceChange{
		imported, moved, change("same", tfjson.ActionNoop), change("data", tfjson.ActionRead),
		change("updated", tfjson.ActionUpdate), change("replaced", tfjson.ActionDelete, tfjson.ActionCreate),
	}}
	passes := func(want Changes) bool {
		var resp plancheck.CheckPlanResponse
		want.CheckPlan(t.Context(), plancheck.CheckPlanRequest{Plan: plan}, &resp)
		return resp.Error == nil
	}
	want := Changes{"imported": "import", "moved": "move", "updated": "update", "replaced": "replace"}
	if !passes(want) {
		t.Error("the plan's own changes failed")
	}
	delete(want, "moved")
	if passes(want) || passes(nil) {
		t.Error("a part of the plan's changes passed")
	}
}

func TestWarningsMustBeTheWantedOnes(t *testing.T) {
	var log warningLog
	log.add([]*tfprotov6.Diagnostic{
		{Severity: tfprotov6.DiagnosticSeverityWarning, Summary: `Odd pattern (role "a")`},
		{Severity: tfprotov6.DiagnosticSeverityWarning, Summary: `Role "a" gains access`},
		{Severity: tfprotov6.DiagnosticSeverityError, Summary: "Bad name"},
	})
	for wanted, passes := range map[string]bool{
		"Odd pattern":                       true,
		`Odd pattern|Role "a" gains access`: true,
		"":                                  false,
		"Odd":                               false,
		"Odd pattern|Bad name":              false,
	} {
		if err := log.check(strings.FieldsFunc(wanted, func(r rune) bool { return r == '|' })); (err == nil) != passes {
			t.Errorf("wanting %q: got the error %v", wanted, err)
		}
	}
}

func TestSupportedLeavesOutOnlyWhatAReleaseLacks(t *testing.T) {
	const body = `{"description": "", "elasticsearch": {"cluster": [], "remote_cluster": [], "remote_indices": []}}`
	for version, want := range map[string]string{
		"":                strings.ReplaceAll(body, " ", ""),
		"8.15.0-SNAPSHOT": strings.ReplaceAll(body, " ", ""),
		"8.12.2":          `{"elasticsearch":{"cluster":[],"remote_indices":[]}}`,
		"8.3.0":           `{"elasticsearch":{"cluster":[]}}`,
	} {
		if got := strings.Join(strings.Fields((&Backend{Version: version}).Supported(t, body)), ""); got != want {
			t.Errorf("on %q: got %s, want %s", version, got, want)
		}
	}
}
