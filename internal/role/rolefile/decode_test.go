package rolefile_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-kibana/internal/dev/acctest/roleconfig"
	"terraform-provider-kibana/internal/role/rolefile"
	"terraform-provider-kibana/internal/text/jsontext/fromterraform"
)

func TestKibanaShapeRefusals(t *testing.T) {
	const index = `{"elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"], `
	wantRefusals(t, map[string]string{
		`{"descripton": "a"}`:                                         `descripton is an unknown key. Did you mean "description"?`,
		`{"id": "a"}`:                                                 "id is an unknown key",
		`{"elasticsearch": {"runAs": []}}`:                            `elasticsearch.runAs is an unknown key. Did you mean "run_as"?`,
		`{"elasticsearch": {"global": {}}}`:                           "elasticsearch.global is an unknown key",
		index + `"field_securty": {}}]}}`:                             `elasticsearch.indices[0].field_securty is an unknown key. Did you mean "field_security"?`,
		index + `"clusters": ["a"]}]}}`:                               "elasticsearch.indices[0].clusters is an unknown key",
		index + `"field_security": {"grant": ["*"], "exept": []}}]}}`: `elasticsearch.indices[0].field_security["exept"]: "exept" is an unknown key`,
		`{"elasticsearch": {"remote_cluster": [{"cluster": []}]}}`:    "elasticsearch.remote_cluster[0].cluster is an unknown key",
		`{"kibana": [{"space": ["a"], "base": ["all"]}]}`:             `kibana[0].space is an unknown key. Did you mean "spaces"?`,
		`{"_transform_error": [], "kibana": [{"spaces": ["a"], "base": [], "feature": {}, "features": {}}]}`: "kibana[0].features is an unknown key",

		`{"description": null}`:                             "description is null",
		index + `"query": null}]}}`:                         "elasticsearch.indices[0].query is null",
		`{"kibana": [{"spaces": null, "base": ["all"]}]}`:   "kibana[0].spaces is null",
		`{"kibana": [{"feature": {"ml": null}}]}`:           `kibana[0].feature["ml"] is null`,
		`{"kibana": [{"spaces": [2024], "base": ["all"]}]}`: "kibana[0].spaces[0] must be a string",
		`{"kibana": {}}`:                                    "kibana must be a list",
		index + `"allow_restricted_indices": "no"}]}}`:      "must be true or false",

		index + `"query": ""}]}}`:                                      "every document would be readable",
		index + `"query": {}}]}}`:                                      "exactly one clause",
		`{"kibana": [{"spaces": ["a"], "base": [], "feature": {}}]}`:   "grants nothing",
		`{"kibana": [], "_transform_error": ["kibana"]}`:               "_transform_error",
		`{"kibana": [], "_transform_error": [{"reason": "kibana:x"}]}`: "_transform_error",

		``:                             "empty",
		`[{}]`:                         "one role",
		`{"kibana": [], "kibana": []}`: "twice",
		`{"metadata": ` + strings.Repeat(`{"a":`, 100):           "deeper than 100",
		`{"description": "` + strings.Repeat("a", 16<<20) + `"}`: "larger than 16 MiB",
	})
}

func TestKeysOfAReplyAreLeftOut(t *testing.T) {
	t.Parallel()
	got, err := rolefile.Decode(`{"name": "a", "transient_metadata": {"enabled": true}, "metadata": {"n": null},
	  "_transform_error": [], "_unrecognized_applications": [], "kibana": [
	    {"spaces": ["a", "a"], "base": ["read"], "feature": {}}]}`)
	if err != nil {
		t.Fatal(err)
	}
	want := roleconfig.Of(t, `{"metadata": "{\"n\":null}", "kibana": [{"spaces": ["a"], "base": ["read"], "feature": {}}]}`)
	for _, name := range []string{"metadata", "kibana"} {
		if !got.Get(name).Raw.Equal(want.Get(name).Raw) {
			t.Errorf("got %s %v", name, got.Get(name).Raw)
		}
	}
}

func TestTypedNullIsLeftOut(t *testing.T) {
	t.Parallel()
	const index = `{"elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"]`
	for data, want := range map[string]string{
		index + `, "query": "unset", "field_security": "unset", "allow_restricted_indices": "unset"}]}}`: index + `}]}}`,
		index + `, "field_security": {"grant": [], "except": "unset"}}]}}`:                               index + `, "field_security": {"grant": []}}]}}`,
		`{"description": "unset", "metadata": "unset", "elasticsearch": "unset", "kibana": "unset"}`:     `{}`,
		`{"cluster": ["monitor"], "kibana": "unset", "applications": "unset", "global": "unset"}`:        monitor,
		`{"elasticsearch": {"cluster": ["monitor"]}, "indices": "unset"}`:                                monitor,
		`{"kibana": [{"spaces": ["a"], "base": "unset", "feature": {"ml": ["read"], "maps": "unset"}}]}`: `{"kibana": [{"spaces": ["a"], "feature": {"ml": ["read"]}}]}`,
		// In free-form JSON, it is a value.
		`{"metadata": {"owner": "unset"}}`: `{"metadata": "{\"owner\":null}"}`,
	} {
		wantRole(t, dataOf(t, data), want)
	}
	for data, want := range map[string]string{
		`{"kibana": [{"spaces": "unset", "base": ["all"]}]}`:                                                 "kibana[0].spaces is null",
		`{"elasticsearch": {"cluster": ["unset"]}}`:                                                          "elasticsearch.cluster[0] is null",
		index + `, "query": null}]}}`:                                                                        "query is null",
		index + `, "field_security": {"grant": "unset"}}]}}`:                                                 "It needs grant",
		`{"applications": [{"application": "kibana-.kibana", "privileges": ["all"], "resources": "unset"}]}`: "applications[0].resources must be",
		`"unset"`: "one role",
		// The variable's type has the misspelling, so Terraform has dropped the caller's query.
		index + `, "querry": "unset"}]}}`: "querry is an unknown key",
		`{"kibanna": "unset"}`:            "kibanna is an unknown key",
	} {
		wantRefusal(t, dataOf(t, data), want)
	}
}

func TestResultDecodesToItself(t *testing.T) {
	t.Parallel()
	const role = `{"metadata": "{\"a\":1}", "elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"]}]}}`
	data, err := fromterraform.Data(bodyOf(t, role).Raw)
	if err != nil {
		t.Fatal(err)
	}
	wantRole(t, data, role)
}

func TestArgumentIsNotChanged(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		`{"name": "a", "elasticsearch": {"indices": [{"names": "a", "privileges": ["read"]}]}, "kibana": [{"base": ["read"], "_reserved": []}]}`,
		`{"index": [{"names": "a", "privileges": ["read"], "transient_metadata": {}}]}`,
	} {
		data := dataOf(t, text)
		if _, err := rolefile.Decode(data); err != nil || !cmp.Equal(data, dataOf(t, text)) {
			t.Errorf("%s: got %v, and it became %v", text, err, data)
		}
	}
}

func TestRoleUnderItsName(t *testing.T) {
	wantRoles(t, map[string]string{
		`{"reader": {"cluster": ["monitor"]}}`:                  monitor,
		`{"reader": ` + monitor + `}`:                           monitor,
		`{"kibana": {"cluster": ["monitor"]}}`:                  monitor,
		`{"cluster": {"cluster": ["monitor"]}}`:                 monitor,
		`{"roles": {"cluster": ["monitor"]}}`:                   monitor,
		`{"reader": {"name": "other", "cluster": ["monitor"]}}`: monitor,
		// These are whole roles already.
		`{"metadata": {"cluster": ["monitor"]}}`:                                          `{"metadata": "{\"cluster\":[\"monitor\"]}"}`,
		`{"name": {"cluster": ["monitor"]}}`:                                              `{}`,
		`{"name": 7, "metadata": {"description": "a"}, "elasticsearch": {"cluster": []}}`: `{"metadata": "{\"description\":\"a\"}"}`,
	})
}

func TestWhatIsNotOneRole(t *testing.T) {
	const advice = "pass only the role's own keys"
	wantRefusals(t, map[string]string{
		"apiVersion: v1\nkind: Role\nmetadata: {name: a}\nspec: {cluster: [all]}":          advice,
		"- name: Create a role\n  uri: {body: {cluster: [all]}}":                           advice,
		"name: Create a role\nelastic_role: {cluster: [all]}":                              "A role is an object with the keys elasticsearch and kibana",
		`{"metadata": {"name": "a"}, "spec": {"cluster": ["all"]}}`:                        advice,
		`{"a": {"cluster": []}, "b": {"cluster": []}}`:                                     "holds 2. For several, use decode_roles",
		"cluster: []\n---\ncluster: []":                                                    "holds 2",
		`{"roles": {"a": {"cluster": []}}}`:                                                "is a list",
		`[]`:                                                                               "is a list",
		`{"elasticsearh": {"cluster": ["all"]}}`:                                           `elasticsearh is an unknown key. Did you mean "elasticsearch"?`,
		`{"elasticsearch": {"cluster": []}, "metdata": {"description": "a"}}`:              `metdata is an unknown key`,
		`{"kibana": {"spaces": ["a"], "base": ["all"]}, "elasticsearch": {"cluster": []}}`: "kibana must be a list",
		`{"viewer": {"cluster": [], "metadata": {"_reserved": true}}}`:                     "marks a built-in role",
		`{"\u001b[2J\n": [], "kibana": []}`:                                                `\x1b[2J\n is an unknown key`,
	})
}
