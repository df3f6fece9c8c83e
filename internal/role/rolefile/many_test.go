package rolefile_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/role/rolefile"
)

type files = map[string]any

// runningAs is a role that tells which one it is.
func runningAs(name string) string {
	return fmt.Sprintf(`{"run_as": [%q]}`, name)
}

func TestNamesOfManyRoles(t *testing.T) {
	t.Parallel()
	const builtIn = `"metadata": {"_reserved": true}`
	for _, test := range []struct {
		input any
		want  []string
	}{
		{files{
			"roles/a.json": runningAs("a"), `roles\b.yml`: "run_as: [b]", "c.d.yaml": "run_as: [c.d]", "e": runningAs("e"),
			"renamed.yaml": "name: f\nrun_as: [f]", "g.txt": "cnVuX2FzOiBbZ10=",
		}, []string{"a", "b", "c.d", "e", "f", "g"}},
		{files{}, nil},
		{"a:\n  run_as: [a]\n007:\n  name: '007'\n  run_as: ['007']", []string{"007", "a"}},
		{"kibana: {run_as: [kibana]}\nelasticsearch: {run_as: [elasticsearch]}\nname: {run_as: [name]}", []string{"elasticsearch", "kibana", "name"}},
		{"name: a\nrun_as: [a]\n---\n---\nb: {run_as: [b]}\n---\n", []string{"a", "b"}},
		{`{"name": "a", "run_as": ["a"]}` + "\n" + `{"name": "b", "run_as": ["b"]}`, []string{"a", "b"}},
		{`{"name": "a", "run_as": ["a"]}` + "\n---\n" + `{"name": "b", "run_as": ["b"]}`, []string{"a", "b"}},
		{`{"a": ` + runningAs("a") + `, "superuser": {"applications": [{"application": "*"}], ` + builtIn + `}}`, []string{"a"}},
		{`[{"name": "a", "elasticsearch": {"run_as": ["a"]}}, {"name": "viewer", "_transform_error": ["kibana"], ` + builtIn + `}]`, []string{"a"}},
		{`{"total": 1, "count": 1, "roles": [{"name": "a", "run_as": ["a"], "_sort": ["a"]}]}`, []string{"a"}},
		{
			"PUT _security/role/a%20b%2Fc\n" + runningAs("a b/c") + "\n\nPOST /_xpack/security/role/d+e/\n" + runningAs("d+e") +
				"\nPUT kbn:api/security/role/f?createOnly=true\n" + runningAs("f") +
				"\nPUT https://example.com/s/sales/api/security/role/g HTTP/1.1\n" + runningAs("g") +
				"\nPOST _security/role\n" + `{"roles": {"h": ` + runningAs("h") + "}}",
			[]string{"a b/c", "d+e", "f", "g", "h"},
		},
	} {
		got, err := rolefile.DecodeAll(test.input)
		if names := slices.Sorted(maps.Keys(got)); err != nil || !slices.Equal(names, test.want) {
			t.Errorf("%q: got %q, %v, want %q", test.input, names, err, test.want)
		}
		for name, role := range got {
			if !role.Raw.Equal(bodyOf(t, `{"elasticsearch": `+runningAs(name)+`}`).Raw) {
				t.Errorf("%q: role %q is %v", test.input, name, role.Raw)
			}
		}
	}
}

func TestErrorsSayWhere(t *testing.T) {
	t.Parallel()
	many := files{}
	for i := range 25 {
		many[fmt.Sprint(i)] = ""
	}
	for _, test := range []struct {
		input any
		want  string
	}{
		{files{"good.json": `{}`, "bad.yaml": "indices: [{querry: a}]"}, `file "bad.yaml", role "bad": indices[0].querry is an unknown key`},
		{files{"a.json": "{\n[", "b.yaml": "\nv: 007"}, "file \"a.json\": the text cannot be read as JSON: line 2"},
		{files{"a.json": "{\n[", "b.yaml": "\nv: 007"}, "\nfile \"b.yaml\": the text cannot be read as YAML: line 2: 007"},
		{files{"twin.json": `{}`, "twin.yaml": "kibana: []"}, `file "twin.yaml", role "twin": another role has this name (file "twin.json")`},
		{files{"a/b.json": `{}`, "c.yaml": "name: b"}, `another role has this name (file "a/b.json")`},
		{files{"a.yaml": "kibana: []\n---\ncluster: []"}, `file "a.yaml", from line 3, role "a": another role has this name (file "a.yaml", from line 1)`},
		{"PUT _security/role/a\n{}\nPUT _security/role/a\n{}", `from line 3, role "a": another role has this name (from line 1)`},
		{`[{"name": "a"}, {"name": "a"}]`, `item 2, role "a": another role has this name (item 1)`},
		{"a: {cluster: []}\na: {cluster: []}", `line 2: the key "a" is given twice`},
		{"a: {cluster: []}\nb:", `role "b": it must be one role`},
		{"a: {cluster: []}\nb: {clustr: []}", `role "b": clustr is an unknown key`},
		{"a: {name: b, cluster: []}", `role "a": its name says "b"`},
		{`{"": {"cluster": []}}`, "name is empty"},
		{files{"a.yaml": "name: 2024"}, `file "a.yaml": name must be a string`},
		{"cluster: []", "the role has no name"},
		{files{"roles/.json": "{}"}, "the role has no name"},
		{files{"mine.json": `{"metadata": {"_reserved": true}}`}, "marks a built-in role"},
		{`{"total": 12, "count": 1, "roles": [{"name": "a"}]}`, "holds 1 of 12 roles"},
		{`[{"name": "a", "kibana": [], "_transform_error": ["kibana"]}]`, `role "a": it has a _transform_error`},
		{files{"task.yml": "- name: Create\n  uri: {}"}, "pass only the role's own keys"},
		{files{"a.json": "roles/a.json"}, `file "a.json": it is a lone word, sentence or path`},
		{files{"a.json": ""}, `file "a.json": it is empty`},
		{files{"a": files{}}, `file "a": it must be text`},
		{[]any{"{}"}, "a map from file name to text"},
		{files{"\x1b[2J\n\u202e.json": "[1]"}, `file "\x1b[2J\n\u202e.json", item 1, role "\x1b[2J\n\u202e": `},
		{many, "\nand 5 more"},
	} {
		if got, err := rolefile.DecodeAll(test.input); got != nil || err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%q: got %v, want an error with %q", test.input, err, test.want)
		}
	}
}
