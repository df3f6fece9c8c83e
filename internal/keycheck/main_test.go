package keycheck_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"terraform-provider-kibana/internal/keycheck"
)

type files map[string]string

// enter makes a folder of the files, and works in it.
func (f files) enter(t testing.TB) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range f {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// roleWith is kibana_role.r, whose attributes start on line 2.
func roleWith(attributes string) string {
	return "resource \"kibana_role\" \"r\" {\n" + attributes + "\n}\n"
}

// wantReport compares every line of a report: unknown keys, then notes, then errors.
func wantReport(t *testing.T, paths []string, want ...string) {
	t.Helper()
	var got []string
	report := checker.Paths(paths)
	for _, message := range slices.Concat(report.Dropped, report.Ignored) {
		got = append(got, message.String())
	}
	for _, message := range report.Unseen {
		got = append(got, "note "+message.String())
	}
	for _, err := range report.Errors {
		got = append(got, err.Error())
	}
	for i := range got {
		got[i] = filepath.ToSlash(got[i])
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

var checker = keycheck.Checker{Address: "terraform.local/local/kibana"}

var here = []string{"."}

// misspelled is the finding for the key "bse" in an entry of kibana.
func misspelled(place string) string {
	return place + `: kibana_role.r: kibana[].bse is an unknown key. Did you mean "base"?`
}
