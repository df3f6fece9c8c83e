package cli_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

const (
	opsDN       = "cn=ops,dc=example"
	mappingType = "elasticstack_elasticsearch_security_role_mapping"
	opsMapping  = `{"enabled": true, "roles": ["logs"], "rules": {"field": {"groups": "` + opsDN + `"}}}`
	logsInES    = `{"indices": [{"names": "logs-*", "privileges": ["read"]}]}`
)

func mappingValues(name, role string) string {
	return fmt.Sprintf(`{"name": %q, "roles": [%q], "rules": %q}`, name, role, `{"field": {"groups": "`+opsDN+`"}}`)
}

// planGiving creates a mapping that gives a role to the group opsDN.
func planGiving(role string) string {
	return `{"format_version": "1.2", "resource_changes": [{"address": "` + mappingType + `.new", "type": "` + mappingType + `",
		"change": {"actions": ["create"], "after": ` + mappingValues("new", role) + `}}]}`
}

func fileWith(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "saved")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func elasticsearchOf(b *acctest.Backend) map[string]string {
	return map[string]string{
		"ELASTICSEARCH_ENDPOINTS": b.URL + kibanasim.ElasticsearchPath, "ELASTICSEARCH_USERNAME": b.Username, "ELASTICSEARCH_PASSWORD": b.Password,
	}
}

func seed(t testing.TB, b *acctest.Backend, kind, name, body string) {
	t.Helper()
	if err := b.Sim.SeedHolder(kind, name, body); err != nil {
		t.Fatal(err)
	}
}

const quiet = "No role gains or loses access.\n"

func TestWithFindsHoldersHoweverTheyAreSaved(t *testing.T) {
	t.Parallel()
	wantRun(t, run(t, nil, planGiving("logs"), "review"), 0, "1 holder may gain access", "")
	reply, values := `{"ops": `+opsMapping+`}`, mappingValues("ops", "logs")
	inUTF16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(reply)
	for name, content := range map[string]string{
		"reply": reply, "with a mark": "\uFEFF" + reply, "UTF-16": inUTF16, "from the Console": "# GET _security/role_mapping 200 OK\r\n" + reply,
		"with its request": "GET _security/role_mapping\r\n" + reply, "from curl -i": "HTTP/1.1 200 OK\r\ncontent-type: application/json\r\n\r\n" + reply,
		"two in a row": `{}` + "\n" + reply,
		"shown state": `{"format_version": "1.0", "values": {"root_module": {"child_modules": [{"resources": [
			{"address": "module.a.m.ops", "type": "` + mappingType + `", "values": ` + values + `}]}]}}}`,
		"stored state": `{"version": 4, "resources": [{"module": "module.a", "mode": "managed", "type": "` + mappingType + `", "name": "ops",
			"instances": [{"index_key": 0, "attributes": ` + values + `, "sensitive_attributes": []}]}]}`,
		"plan": strings.ReplaceAll(planGiving("logs"), "new", "ops"),
	} {
		if got := run(t, nil, planGiving("logs"), "review", "-with", fileWith(t, content)); got.Stdout != quiet {
			t.Errorf("%s: %s", name, got)
		}
	}
	// The file serves no SAML realm, so the mapping is a gain.
	yml := fileWith(t, "# Ops\r\nlogs:\r\n  - \"CN=Ops, DC=example\"\r\nunused:\r\n")
	wantRun(t, run(t, nil, planGiving("logs"), "review", "-with", yml), 0, "a condition was dropped", "")
	// The plan says that there is no mapping of the name that it creates, and a later file outranks an earlier one.
	wantRun(t, run(t, nil, planGiving("logs"), "review", "-with", fileWith(t, `{"new": `+opsMapping+`}`)), 0, "may gain", "")
	disabled := strings.Replace(reply, "true", "false", 1)
	wantRun(t, run(t, nil, planGiving("logs"), "review", "-with", fileWith(t, reply), "-with", fileWith(t, disabled)), 0, "may gain", "")
}

func TestWithFindsRoles(t *testing.T) {
	t.Parallel()
	ours := `{"name": "logs", "unmanaged_privileges": [], "elasticsearch": {"indices": [{"names": ["logs-*"], "privileges": ["read"]}]}}`
	stored := func(sensitive string) string {
		return `{"version": 4, "resources": [{"type": "kibana_role", "name": "a", "instances": [{"attributes": ` + ours + `, "sensitive_attributes": [` + sensitive + `]}]}]}`
	}
	const step = `{"type": "get_attr", "value": "%s"}`
	names := fmt.Sprintf(`[`+step+`,`+step+`,{"type": "index", "value": {"value": 0, "type": "number"}},`+step+`]`, "elasticsearch", "indices", "names")
	for content, want := range map[string]string{
		`{"logs": ` + logsInES + `}`: "read on logs-*", "logs:\n  indices:\n  - {names: [logs-*], privileges: [read]}": "read on logs-*",
		`[` + strings.Replace(ours, `"unmanaged_privileges"`, `"kibana"`, 1) + `]`: "read on logs-*",
		stored(""): "read on logs-*", stored(names): "read on (sensitive)",
	} {
		wantRun(t, run(t, nil, planGiving("logs"), "review", "-fail-on", "high", "-with", fileWith(t, content)), 0, "+ "+want, "")
	}
}

func TestWithSaysWhatAFileSeemsToBe(t *testing.T) {
	t.Parallel()
	for content, want := range map[string]string{
		"": "it is empty", "PK\x03\x04": "a binary plan", `{"error": {"reason": "SECRET"}, "status": 403}`: "a server's error",
		opsMapping: "the body of one", `{"elasticsearch": ` + logsInES + `}`: "the body of one", `{"a": {"b": "SECRET"}}`: "no known kind", `["SECRET"]`: "not Kibana's list", "SECRET": "text or a list",
		`{"format_version": "1.0", "roles": [], "notes": []}`: "the output of review", "{\n\"a\": SECRET": "neither JSON nor YAML: see line 2",
		`{"ops": ` + opsMapping + `, "logs": ` + logsInES + `}`: "no known kind",
	} {
		got := run(t, nil, planGiving("logs"), "review", "-with", fileWith(t, content))
		if wantRun(t, got, 2, "", want); !strings.Contains(got.Stderr, "It takes a state") || strings.Contains(got.Stderr, "SECRET") {
			t.Error(got)
		}
	}
	wantRun(t, run(t, nil, planGiving("viewer"), "review", "-with", fileWith(t, "# only comments\n")), 0, "1 holder gains", "")
}

func TestWithNamesWhatIsWrongInAList(t *testing.T) {
	t.Parallel()
	for content, want := range map[string]string{
		`{"ops": ` + opsMapping + `, "half": {"roles": ["SECRET"]}}`:         `the role mapping "half" has no rules`,
		`{"a": {"username": "a", "roles": []}, "b": {"username": "SECRET"}}`: `the user "b" has no list of roles`,
		`{"api_keys": [{"id": "1", "expiration": "SECRET"}]}`:                `a value of "api_keys.expiration" has the wrong type`,
		"logs: ['cn=a,dc=b', SECRET]":                                        `item 2 of the role "logs" is no DN`,
		strings.Repeat("a: b\n", 4<<20):                                      "larger than 16 MiB",
	} {
		got := run(t, nil, "", "snapshot", "-with", fileWith(t, content))
		if wantRun(t, got, 2, "", want); strings.Contains(got.Stderr, "SECRET") {
			t.Error(got)
		}
	}
	expired := fileWith(t, `{"api_keys": [{"id": "1", "name": "k", "expiration": 1.7e12}]}`)
	wantRun(t, run(t, nil, "", "what-can", "-key", "k", "-with", expired), 0, "it has expired", "")

	large := fileWith(t, "")
	if err := os.Truncate(large, 129<<20); err != nil {
		t.Fatal(err)
	}
	wantRun(t, run(t, nil, "", "snapshot", "-with", large), 2, "", "larger than 128 MiB")
}

func TestARoleIsLookedUpOnKibana(t *testing.T) {
	t.Parallel()
	b := acctest.NewSimulator(t, kibanasim.Config{})
	b.PutRole(t, "logs", "{"+onIndex("logs-*", "read", "")+"}")
	env := map[string]string{"KIBANA_ENDPOINT": b.URL, "KIBANA_USERNAME": b.Username, "KIBANA_PASSWORD": b.Password}
	wantRun(t, run(t, env, planGiving("logs"), "review"), 0, "1 holder gains access.\n", "")
	wantRun(t, run(t, env, planGiving("superuser"), "review"), 0, "1 has a critical gain", "")
	wantRun(t, run(t, env, planGiving("other"), "review", "-fail-on", "critical"), 0, "Kibana has no such role, but roles.yml may", "")
	wantRun(t, run(t, env, planGiving("logs"), "review", "-with", fileWith(t, `{"logs": {"cluster": ["monitor"]}}`)), 0, "+ cluster privilege monitor", "")
}

func TestElasticsearch(t *testing.T) {
	t.Parallel()
	b := acctest.NewSimulator(t, kibanasim.Config{})
	seed(t, b, "role_mapping", "ops", opsMapping)
	seed(t, b, "user", "ann", `{"roles": ["viewer"], "email": "SECRET", "full_name": "SECRET"}`)
	seed(t, b, "api_key", "1", `{"name": "wide", "role_descriptors": {"d": {"indices": [{"names": ["*"], "privileges": ["all"]}]}}, "limited_by": [{"logs": `+logsInES+`}]}`)
	seed(t, b, "api_key", "2", `{"name": "expired", "expiration": 1}`)
	seed(t, b, "api_key", "3", `{"name": "invalidated", "invalidated": true}`)
	env := elasticsearchOf(b)
	with := func(more map[string]string) map[string]string {
		all := maps.Clone(env)
		maps.Copy(all, more)
		return all
	}

	wantRun(t, run(t, env, planGiving("logs"), "review"), 0, "may gain", "")
	if len(b.Sim.Requests()) > 0 {
		t.Error("without the flag, the variables must do nothing")
	}
	b.Sim.Inject(kibanasim.Fault{Times: 1, Do: kibanasim.Drop()})
	if got := run(t, env, planGiving("logs"), "review", "-elasticsearch"); got.Stdout != quiet || len(b.Sim.Requests()) != 4 {
		t.Error(got, b.Sim.Requests())
	}

	kibana := map[string]string{"KIBANA_ENDPOINT": b.URL, "KIBANA_USERNAME": b.Username, "KIBANA_PASSWORD": b.Password}
	got := run(t, with(kibana), `{"format_version": "1.2", "resource_changes": []}`, "review", "-elasticsearch", "-unmanaged")
	wantRun(t, got, 0, "API key \"wide\" (of user \"elastic\") was made outside this code, and the plan keeps this\n    + read on logs-*: all documents, all fields\n", "")
	if !strings.HasPrefix(got.Stdout, "3 holders keep access") || strings.Contains(got.Stdout, "SECRET") {
		t.Error(got)
	}

	kibana["ELASTICSEARCH_ENDPOINTS"] = env["ELASTICSEARCH_ENDPOINTS"]
	wantRun(t, run(t, kibana, planGiving("logs"), "review", "-elasticsearch"), 2, "", "Set ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD")
	wantRun(t, run(t, nil, planGiving("logs"), "review", "-elasticsearch"), 2, "", "Set ELASTICSEARCH_ENDPOINTS")
	b.Sim.AddUser(kibanasim.User{Name: "weak", APIKeyID: "id", APIKey: "key"})
	weak := map[string]string{"ELASTICSEARCH_ENDPOINTS": env["ELASTICSEARCH_ENDPOINTS"], "ELASTICSEARCH_API_KEY": "id:key"}
	wantRun(t, run(t, weak, planGiving("logs"), "review", "-elasticsearch"), 2, "", "need the cluster privilege read_security")

	down := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }))
	defer down.Close()
	two := with(map[string]string{"ELASTICSEARCH_ENDPOINTS": down.URL + ", " + env["ELASTICSEARCH_ENDPOINTS"], "ELASTICSEARCH_MAX_RETRIES": "0"})
	wantRun(t, run(t, two, planGiving("logs"), "review", "-elasticsearch"), 0, quiet, "")

	b.Sim.Reconfigure(func(cfg *kibanasim.Config) { cfg.Version = "8.3.0" })
	wantRun(t, run(t, env, planGiving("logs"), "review", "-elasticsearch"), 0, "judged by its role descriptors alone", "")
	b.Sim.Reconfigure(func(cfg *kibanasim.Config) { cfg.Serverless = true })
	wantRun(t, run(t, env, planGiving("logs"), "review", "-elasticsearch"), 0, "does not list its role mappings or users", "")
}

func TestElasticsearchsReplyIsNeverQuotedOrFollowed(t *testing.T) {
	t.Parallel()
	for want, answer := range map[string]http.HandlerFunc{
		"not complete JSON":            func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(`{"ann": {"email": "SECRET`)) },
		"Redirects are never followed": func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/elsewhere", http.StatusFound) },
	} {
		server := httptest.NewServer(answer)
		got := run(t, map[string]string{"ELASTICSEARCH_ENDPOINTS": server.URL}, planGiving("logs"), "review", "-elasticsearch")
		server.Close()
		if wantRun(t, got, 2, "", want); strings.Contains(got.Stderr, "SECRET") || strings.Contains(got.Stderr, "Kibana") {
			t.Error(got)
		}
	}
}

func TestElasticsearchIsTrustedByAFingerprint(t *testing.T) {
	t.Parallel()
	server := httptest.NewTLSServer(kibanasim.New(kibanasim.Config{Anonymous: true}))
	defer server.Close()
	for fingerprint, wantError := range map[string]string{
		fmt.Sprintf("%X", sha256.Sum256(server.Certificate().Raw)): "", strings.Repeat("ab:", 32): "none has ELASTICSEARCH_CA_FINGERPRINT",
		"": "ELASTICSEARCH_CA_CERT", "ab": "it is not the SHA-256",
	} {
		env := map[string]string{"ELASTICSEARCH_ENDPOINTS": server.URL + kibanasim.ElasticsearchPath, "ELASTICSEARCH_CA_FINGERPRINT": fingerprint}
		if got := run(t, env, planGiving("logs"), "review", "-elasticsearch"); (got.ExitCode == 0) != (wantError == "") || !strings.Contains(got.Stderr, wantError) {
			t.Error(fingerprint, got)
		}
	}
}

func TestTheManualShowsAGroupThatGains(t *testing.T) {
	t.Parallel()
	payroll := `{"name": "payroll", "unmanaged_privileges": [], ` + onIndex("payroll-*", "read", "") + `}`
	rule := `{"all": [{"field": {"realm.name": "saml1"}}, {"field": {"groups": "support"}}]}`
	plan := fmt.Sprintf(`{"format_version": "1.2", "resource_changes": [
		{"address": "kibana_role.payroll", "type": "kibana_role", "change": {"actions": ["no-op"], "before": %[1]s, "after": %[1]s}},
		{"address": "%[2]s.support", "type": %[2]q, "change": {"actions": ["create"], "after": {"name": "support", "roles": ["payroll"], "rules": %[3]q}}}]}`,
		payroll, mappingType, rule)
	got := run(t, nil, plan, "review", "-protected", fileWith(t, "{"+onIndex("payroll-*", "read", "")+"}")).Stdout
	for _, page := range []string{"../../README.md", "../../docs/guides/people.md"} {
		if text, err := os.ReadFile(page); err != nil || got == "" || !strings.Contains(string(text), "\n"+got+"```") {
			t.Errorf("%s lacks\n%s%v", page, got, err)
		}
	}
}
