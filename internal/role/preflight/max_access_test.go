package preflight_test

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/tf/finding"
)

func judge(t *testing.T, checker *preflight.Checker, prior model.Role, code string) diag.Diagnostics {
	t.Helper()
	found := &finding.List{}
	checker.CheckAccess(t.Context(), found, nil, model.Plan(roleconfig.Of(t, code), prior))
	return found.Diagnostics
}

var noState = model.Of(model.Shape.Null())

func stateOf(t *testing.T, code string) model.Role {
	t.Helper()
	return model.Plan(roleconfig.Of(t, code), noState).Planned
}

func withCluster(privileges string) string {
	return `{"elasticsearch": {"cluster": [` + privileges + `]}}`
}

func TestMaxAccessIsReadAsPeopleGiveIt(t *testing.T) {
	t.Parallel()
	const text = `{"cluster": ["monitor"]}`
	utf16 := []byte{0xff, 0xfe}
	for _, c := range []byte(text) {
		utf16 = append(utf16, c, 0)
	}
	file := filepath.Join(t.TempDir(), "team a.json")
	if err := os.WriteFile(file, utf16, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, given := range []string{text, "cluster: [monitor]\n", base64.StdEncoding.EncodeToString(utf16), file, file + "\n"} {
		maxAccess, err := preflight.ReadMaxAccess(given)
		if err != nil {
			t.Fatalf("%q: %v", given, err)
		}
		checker := &preflight.Checker{MaxAccess: maxAccess}
		if within, beyond := judge(t, checker, noState, withCluster(`"monitor"`)), judge(t, checker, noState, withCluster(`"manage"`)); len(within) > 0 || !beyond.HasError() {
			t.Errorf("%q: got %v within the limit, and %v beyond it", given, within, beyond)
		}
	}
}

func TestBadMaxAccessIsNeverIgnored(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, content := range map[string]string{"empty.yaml": "", "comment.yaml": "# none\n", "typo.yaml": "clustre: [all]"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for given, want := range map[string]string{
		"":                                 "empty",
		" \n":                              "empty",
		"null":                             "role",
		"limits/missing.json":              "neither a role nor a file",
		dir:                                "not a file",
		filepath.Join(dir, "empty.yaml"):   "empty.yaml",
		filepath.Join(dir, "comment.yaml"): "comment.yaml",
		filepath.Join(dir, "typo.yaml"):    "clustre",
		`{"indices": [{"names": ["a"], "privileges": ["read"], "querry": "{}"}]}`: "querry",
	} {
		if _, err := preflight.ReadMaxAccess(given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", given, err, want)
		}
	}
}

func TestMaxAccessExcusesOnlyWhatTheRoleIsKnownToHave(t *testing.T) {
	t.Parallel()
	manage := withCluster(`"manage"`)
	for name, test := range map[string]struct {
		prior   model.Role
		code    string
		refused bool
	}{
		"narrowed":          {stateOf(t, withCluster(`"all"`)), manage, false},
		"widened":           {stateOf(t, manage), withCluster(`"all"`), true},
		"never refreshed":   {model.NameOnly("name"), manage, true},
		"renamed":           {stateOf(t, `{"name": "old", "elasticsearch": {"cluster": ["manage"]}}`), manage, true},
		"unknown":           {noState, withCluster(`"?"`), false},
		"known and unknown": {noState, withCluster(`"manage", "?"`), true},
	} {
		maxAccess, err := preflight.ReadMaxAccess("{}")
		if err != nil {
			t.Fatal(err)
		}
		if got := judge(t, &preflight.Checker{MaxAccess: maxAccess}, test.prior, test.code); len(got) == 0 || got.HasError() != test.refused {
			t.Errorf("%s: got %v, want refused = %t, and never silence", name, got, test.refused)
		}
	}
}

func TestComparingByNameIsSaidOnce(t *testing.T) {
	t.Parallel()
	r := start(t, kibanasim.Config{}, true)
	r.sim.Inject(kibanasim.Fault{
		Match: func(request *http.Request) bool { return request.URL.Query().Has("includeActions") },
		Do: func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			w.WriteHeader(http.StatusServiceUnavailable)
		},
	})
	maxAccess, err := preflight.ReadMaxAccess(`{"kibana": [{"spaces": ["*"], "base": ["all"]}]}`)
	if err != nil {
		t.Fatal(err)
	}
	found := &finding.List{}
	for range 2 {
		code := roleconfig.Of(t, `{"kibana": [{"spaces": ["a"], "base": ["read"]}]}`)
		(&preflight.Checker{MaxAccess: maxAccess}).CheckAccess(t.Context(), found, r.conn, model.Plan(code, noState))
	}
	wantOnly(t, found.Diagnostics, "Warning: Kibana privileges were compared by name", "503")
}

func TestRolesOfUnknownNamesHaveTheirOwnTitles(t *testing.T) {
	t.Parallel()
	title := func(privilege string) string {
		return judge(t, &preflight.Checker{Summary: true}, noState, `{"name": "?", "elasticsearch": {"cluster": ["`+privilege+`"]}}`)[0].Summary()
	}
	if title("all") == title("manage_security") || !strings.Contains(title("all"), "known after apply") {
		t.Error(title("all"))
	}
}

func TestSummaryCutsOnlyWhatIsNormal(t *testing.T) {
	t.Parallel()
	role := func(prefix, cluster, more string) string {
		entries := make([]string, 30)
		for i := range entries {
			entries[i] = fmt.Sprintf(`{"names": ["%[1]s%[2]d"], "privileges": ["indices:admin/%[1]s%[2]d/"]%[3]s}`, prefix, i, more)
		}
		return `{"elasticsearch": {"cluster": ` + cluster + `, "indices": [` + strings.Join(entries, ",") + `]}}`
	}
	for _, c := range []struct {
		code, title, first, last string
		lines                    int
	}{
		{role("b", `["manage_security"]`, ""), "(critical)", "manage_security", "... and 42 more (12 gained, 30 lost)", 20},
		{role("b", `"?"`, ""), "(critical)", "cluster is not known", "... and 42 more (12 gained, 30 lost)", 20},
		{role(".kibana_", `["monitor"]`, `, "allow_restricted_indices": true`), "(high)", "restricted", "... and 31 more (1 gained, 30 lost)", 31},
	} {
		got := judge(t, &preflight.Checker{Summary: true}, stateOf(t, role("a", `[]`, "")), c.code)
		if len(got) != 1 || got[0].Summary() != `Role "name" gains access `+c.title {
			t.Fatalf("got %v", got)
		}
		lines := strings.Split(got[0].Detail(), "\n")
		if len(lines) != c.lines || !strings.Contains(lines[0], c.first) || !strings.Contains(lines[c.lines-1], c.last) {
			t.Errorf("got:\n%s", got[0].Detail())
		}
	}
}
