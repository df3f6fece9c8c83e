package rolefile_test

import (
	"strings"
	"testing"

	"terraform-provider-kibana/internal/role/rolefile"
)

// Each refusal's advice is followed, and must then give the role.
func TestAdviceWorks(t *testing.T) {
	t.Parallel()
	const (
		entry    = `{"indices": [{"names": ["a"], "privileges": ["read"]%s}]}`
		reads    = `{"elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"]}]}}`
		inSale   = `{"kibana": [{"spaces": ["sales"], "base": ["read"]}]}`
		inSecret = "reader: {cluster: [monitor]}"
		reply    = `{"_transform_error": [], "_unrecognized_applications": [%s], "kibana": [{"spaces": ["sales"], "base": [%s], "feature": {}%s}]}`
	)
	with := func(format string, parts ...string) string {
		for _, part := range parts {
			format = strings.Replace(format, "%s", part, 1)
		}
		return format
	}
	for _, c := range []struct {
		text, advice string
		followed     any
		want         string
	}{
		{with(entry, `, "query": ""`), "leave it out.", with(entry, ""), reads},
		{with(entry, `, "query": null`), "remove it", with(entry, ""), reads},
		{with(entry, `, "field_security": {}`), "leave field_security out.", with(entry, ""), reads},
		{
			"kind: Role\nspec:\n  kibanaRef: {name: main}\n  kibana: [{spaces: [sales], base: [read]}]", "{ kibana = yamldecode(file(...)).spec.kibana }",
			dataOf(t, inSale), inSale,
		},
		{"kind: Secret\nstringData: {roles.yml: '" + inSecret + "'}\n---\nkind: Elasticsearch", `.stringData["roles.yml"]`, inSecret, monitor},
		{"#!/bin/sh\nteam=a\n\ncurl -X PUT $ES -d '{\"cluster\": [\"monitor\"]}'", "shell script. Keep only the JSON", `{"cluster": ["monitor"]}`, monitor},
		{`{"cluster": ["monitor"], "restriction": {"workflows": ["a"]}}`, "only for the roles of an API key", `{"cluster": ["monitor"]}`, monitor},
		{"cluster: [monitor] # not\u2028run_as: [a]", "line 1: a comment has the character U+2028", "cluster: [monitor] # not run_as: [a]", monitor},
		{"#\n# not\u0085run_as: [a]\ncluster: [monitor]", "line 2: a comment has the character U+0085", "# not cluster: [all]\ncluster: [monitor]", monitor},
		{"PUT _security/role/a\n" + with(entry, `,
"query": {"term": {"a": "x-${team}"}}`), `line 3: "${team}" is a Console variable`, "PUT _security/role/a\n" + with(entry, " /* ${team} */"), reads},
		{with(reply, `"billing"`, `"read"`, ""), `has "billing"`, with(reply, "", `"read"`, ""), inSale},
		{with(reply, "", "", `, "_reserved": ["ml_user"]`), "Replace it with base or feature", with(reply, "", `"read"`, ""), inSale},
		{with(reply, "", "", ""), "Write the privileges that are meant", with(reply, "", `"read"`, ""), inSale},
		{`{"run_as": ["e\u0301"]}`, "put a ? in place of each character", `{"run_as": ["e?"]}`, `{"elasticsearch": {"run_as": ["e?"]}}`},
	} {
		wantRefusal(t, c.text, c.advice)
		wantRole(t, c.followed, c.want)
	}
	wantRole(t, "/* To load it:\ncurl -X PUT $ES\n*/\n"+`{"cluster": ["monitor"]}`, monitor)
	wantRole(t, "cluster: [monitor] # it's\nname: \"team #1\u2028a\"", monitor)
	wantRole(t, "cluster:\nrun_as:\nindices: [{names: [a], privileges: [read]}]", reads)
}

func TestFileThatGivesNoRole(t *testing.T) {
	t.Parallel()
	const builtIn = `"viewer": {"cluster": ["monitor"], "metadata": {"_reserved": true}}`
	for text, want := range map[string]string{"{" + builtIn + "}": "remove that key", "[]": "its list is empty"} {
		if _, err := rolefile.DecodeAll(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	if roles, err := rolefile.DecodeAll("{" + builtIn + `, "mine": {"cluster": []}}`); err != nil || len(roles) != 1 {
		t.Errorf("got %d roles and %v", len(roles), err)
	}
}
