package rolefile_test

import (
	"fmt"
	"testing"

	"terraform-provider-kibana/internal/role/rolefile"
)

func inKibana(privileges, resources string) string {
	return fmt.Sprintf(`{"application": "kibana-.kibana", "privileges": %s, "resources": %s}`, privileges, resources)
}

func applications(entries string) string {
	return `{"applications": [` + entries + `]}`
}

func TestElasticsearchShape(t *testing.T) {
	const readsA = `{"elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"]}]}}`
	wantRoles(t, map[string]string{
		`{"indices": [{"names": ["a"], "privileges": ["read"]}], "applications": [` + inKibana(`["space_read"]`, `["space:a"]`) + `]}`: `{
		  "elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"]}]}, "kibana": [{"spaces": ["a"], "base": ["read"]}]}`,
		applications(inKibana(`["all"]`, `["*"]`) + "," + inKibana(`["feature_ml.read", "feature_discover_v2.url_create", "feature_discover_v2.minimal_read"]`,
			`["space:b", "space:a", "space:b"]`)): `{"kibana": [{"spaces": ["*"], "base": ["all"]},
		  {"spaces": ["b", "a"], "feature": {"ml": ["read"], "discover_v2": ["url_create", "minimal_read"]}}]}`,
		`{"application": [` + inKibana(`"read"`, `"*"`) + `]}`: `{"kibana": [{"spaces": ["*"], "base": ["read"]}]}`,

		`{"index": [{"names": "a", "privileges": ["read"], "transient_metadata": {}}]}`: readsA,
		"elasticsearch:\n  indices:\n    - names: \"a\"\n      privileges: [read]\n":    readsA,
		`{"remote_indices": [{"clusters": ["eu"], "names": "a,b", "privileges": ["read"], "query": {"match_all": {}}}], "run_as": ["b"]}`: `{"elasticsearch": {
		  "remote_indices": [{"clusters": ["eu"], "names": ["a,b"], "privileges": ["read"], "query": "{\"match_all\":{}}"}], "run_as": ["b"]}}`,

		`{"cluster": ["monitor"], "applications": [], "global": {}, "transient_metadata": {"enabled": true}, "type": "role"}`: monitor,
		`{"cluster": ["monitor"], "global": {"application": {}, "profile": {"write": {"applications": []}}}}`:                 monitor,
		`{"description": "a", "metadata": {"v": 1}, "indices": []}`:                                                           `{"description": "a", "metadata": "{\"v\":1}"}`,
	})
}

func TestElasticsearchShapeRefusals(t *testing.T) {
	const index = `{"indices": [{"names": ["a"], "privileges": ["read"], `
	wantRefusals(t, map[string]string{
		`{"global": {"application": {"manage": {"applications": ["a"]}}}}`: "global cannot be part of a Kibana role",
		`{"global": null}`:                            "global cannot",
		`{"indices": [], "index": []}`:                "index and indices are the same key",
		`{"cluster": [], "kibana": []}`:               "cluster is an unknown key beside elasticsearch or kibana",
		`{"indicies": []}`:                            `indicies is an unknown key. Did you mean "indices"?`,
		`{"cluster": [], "workflows": {}}`:            "workflows is an unknown key. Known keys: description, metadata, cluster",
		`{"cluster": "all"}`:                          "cluster must be a list",
		`{"cluster": [null]}`:                         "cluster[0] is null",
		index + `"query": null}]}`:                    "indices[0].query is null",
		index + `"query": ""}]}`:                      "every document would be readable",
		index + `"fields": ["a"]}]}`:                  "indices[0].fields is an unknown key",
		index + `"field_security": {"grant": "a"}}]}`: "must be a list",

		`{"applications": {}}`:    "applications must be a list",
		`{"applications": ["a"]}`: "applications[0] must be an object",
		applications(`{"application": "ledger", "privileges": ["all"], "resources": ["*"]}`):                `applications[0].application is "ledger"`,
		applications(`{"application": "*", "privileges": ["*"], "resources": ["*"]}`):                       `application is "*"`,
		applications(`{"application": "kibana-*", "privileges": ["reserved_ml_user"], "resources": ["*"]}`): `application is "kibana-*"`,
		applications(`{"privileges": ["all"], "resources": ["*"]}`):                                         "application must be a string",
		applications(`{"application": "kibana-.kibana", "privileges": ["all"], "resource": ["space:a"]}`):   `applications[0].resource is an unknown key. Did you mean "resources"?`,
		applications(`{"application": "kibana-.kibana", "privileges": ["all"]}`):                            "applications[0].resources must be",

		applications(inKibana(`["all"]`, `[]`)):                                                                                  "resources must be",
		applications(inKibana(`["all"]`, `["*", null]`)):                                                                         "resources must be",
		applications(inKibana(`[]`, `["*"]`)):                                                                                    "privileges must be",
		applications(inKibana(`["space_all"]`, `["space:*"]`)):                                                                   `"space:*" cannot be part`,
		applications(inKibana(`["space_all"]`, `["space:a*"]`)):                                                                  `"space:a*" is neither`,
		applications(inKibana(`["space_all"]`, `["a"]`)):                                                                         `"a" is neither`,
		applications(inKibana(`["feature_ml.all"]`, `["*", "space:a"]`)):                                                         "cannot stand beside",
		applications(inKibana(`["feature_ml.all"]`, `["space:a", "*"]`)):                                                         "cannot stand beside",
		applications(inKibana(`["space_all"]`, `["*"]`)):                                                                         `"space_all" on the resource "*" is unreadable to Kibana. Write "all"`,
		applications(inKibana(`["read"]`, `["space:a"]`)):                                                                        `"read" in a space is unreadable to Kibana. Write "space_read"`,
		applications(inKibana(`["read", "feature_ml.all"]`, `["*"]`)):                                                            "beside a feature's privilege",
		applications(inKibana(`["read", "*"]`, `["*"]`)):                                                                         `privileges: "*" cannot be part`,
		applications(inKibana(`["read", "api:fleet-read"]`, `["*"]`)):                                                            `"api:fleet-read" cannot be part`,
		applications(inKibana(`["reserved_ml_user"]`, `["*"]`)):                                                                  `"reserved_ml_user" cannot be part`,
		applications(inKibana(`["feature_ml.*"]`, `["*"]`)):                                                                      `"feature_ml.*" cannot be part`,
		applications(inKibana(`["feature_ml"]`, `["*"]`)):                                                                        `"feature_ml" cannot be part`,
		applications(inKibana(`["space_read"]`, `["space:a"]`) + "," + inKibana(`["feature_ml.all"]`, `["space:b", "space:a"]`)): `applications[1].resources: the space "a" is also in applications[0]`,
	})
}

func TestErrorsHaveThePathAsWritten(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		`{"indices": [{"names": ["a"], "privileges": ["read"], "querry": {}}]}`: `indices[0].querry is an unknown key. Did you mean "query"?`,
		`{"index": [{"names": ["a"]}]}`:                                         "index[0].privileges: Each entry needs privileges, with at least one element.",
	} {
		if _, err := rolefile.Decode(text); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
