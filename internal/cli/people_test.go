package cli_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

func inGroupAndRealm(group, realm string) string {
	return `"rules": {"all": [{"field": {"groups": "` + group + `"}}, {"field": {"realm.name": "` + realm + `"}}]}`
}

// company has a role that hides salaries, one that lifts that, and someone of each kind who gets them.
func company(t *testing.T) (*acctest.Backend, map[string]string) {
	t.Helper()
	b := acctest.NewSimulator(t, kibanasim.Config{})
	for name, members := range map[string]string{
		"hr": onIndex("hr-*", "read", `, "field_security": {"grant": ["*"], "except": ["salary"]}`), "upload": onIndex("hr-*", "create_doc", ""),
		"logs": onIndex("logs-*", "read", ""), "logs again": onIndex("logs-*", "read", ""), "impersonate": `"elasticsearch": {"run_as": ["a*"]}`,
		"own":    onIndex("own", "read", `, "query": "{\"template\": {\"source\": {\"term\": {\"t\": \"{{_user.metadata.tenant}}\"}}}}"`),
		"boards": withFeatures("default", `"dashboard_v2": ["read"]`),
	} {
		b.PutRole(t, name, "{"+members+"}")
	}
	const hrInES = `"hr": {"indices": [{"names": ["hr-*"], "privileges": ["read"]}]}`
	for _, holder := range [][3]string{
		{"role_mapping", "support", `{"roles": ["logs", "boards"], ` + inGroupAndRealm("Support", "saml") + `}`},
		{"role_mapping", "people", `{"roles": ["hr"], ` + inGroupAndRealm("people", "saml") + `}`},
		{"role_mapping", "uploads", `{"roles": ["upload"], "rules": {"field": {"groups": "upload*"}}}`},
		{"role_mapping", "site", `{"roles": ["own"], "rules": {"all": [{"field": {"groups": "support"}}, {"field": {"metadata.site": "x"}}]}}`},
		{"role_mapping", "named", `{"roles": ["logs"], "rules": {"all": [{"field": {"username": ["dee", "*@corp"]}}, {"except": {"field": {"username": "eve@*"}}}]}}`},
		{"user", "ann", `{"roles": ["hr", "upload", "logs", "gone"], "email": "SECRET", "metadata": {"tenant": "a", "phone": "SECRET"}}`},
		{"user", "bob", `{"roles": ["impersonate"]}`}, {"user", "cy", `{"roles": ["hr"]}`}, {"user", "left", `{"roles": ["superuser"], "enabled": false}`},
		{"api_key", "k1", `{"name": "old", "username": "cy", "realm_type": "native", "limited_by": [{` + hrInES + `}]}`},
		{"api_key", "k2", `{"name": "narrow", "username": "cy", "realm_type": "native", "limited_by": [{` + hrInES + `}], "role_descriptors": {"d": {"indices": [
			{"names": ["*"], "privileges": ["read"], "field_security": {"grant": ["name"]}}]}}}`},
	} {
		seed(t, b, holder[0], holder[1], holder[2])
	}
	return b, bothServersOf(b)
}

func bothServersOf(b *acctest.Backend) map[string]string {
	env := elasticsearchOf(b)
	maps.Copy(env, map[string]string{"KIBANA_ENDPOINT": b.URL, "KIBANA_USERNAME": b.Username, "KIBANA_PASSWORD": b.Password})
	return env
}

type savedAnswer struct {
	Roles   []struct{ Name string }
	Holders []struct {
		Kind, Name string
		Roles      []string
		Access     []struct{ Text string }
	}
	Notes []string
}

func ask(t *testing.T, env map[string]string, args ...string) (answer savedAnswer) {
	t.Helper()
	got := run(t, env, "", append(args, "-format", "json")...)
	if err := json.Unmarshal([]byte(got.Stdout), &answer); err != nil || !strings.HasPrefix(answer.Notes[len(answer.Notes)-1], "Not seen: what aliases") {
		t.Fatal(err, got)
	}
	return answer
}

func TestWhoCanReadAField(t *testing.T) {
	t.Parallel()
	b, env := company(t)
	b.Sim.ClearRequests()
	var got []string
	for _, h := range ask(t, env, "who-can", "-elasticsearch", "-index", "hr-*", "-field", "salary").Holders {
		if !slices.Contains([]string{"elastic", "kibana", "kibana_system"}, h.Name) {
			got = append(got, fmt.Sprint(h.Kind, " ", h.Name, " ", h.Roles))
		}
	}
	want := []string{`roles "hr" and "upload" [hr upload]`, "user ann [hr upload]", "user bob [impersonate]", "api_key old [hr]"}
	if !slices.Equal(got, want) || len(b.Sim.Requests()) != 4 {
		t.Errorf("got %q in %d requests", got, len(b.Sim.Requests()))
	}
	wantRun(t, run(t, env, "", "who-can", "-elasticsearch", "-index", "hr-*"), 0, "User \"bob\", with role \"impersonate\" (high)\n  run as a user who can: ann\n", "")
	wantRun(t, run(t, env, "", "who-can", "-index", "hr-*", "-field", "salary"), 0, `A field under salary, such as a keyword, would be shown by: role "hr".`, "")
	table := run(t, env, "", "who-can", "-elasticsearch", "-index", "hr-*", "-format", "csv")
	wantRun(t, table, 0, "hr,index,hr-*,read,all documents,all fields except salary,normal,user,cy\n", "Not seen")
	wantRun(t, table, 0, ",severity,holder_kind,holder\n", "Not seen")
	wantRun(t, run(t, env, "", "who-can", "-index", "logs-*", "-format", "csv"), 0, ",severity\n", "who holds a role")
}

func TestADeprecatedFeatureFindsItsSuccessor(t *testing.T) {
	t.Parallel()
	_, env := company(t)
	offline := fileWith(t, run(t, env, "", "snapshot").Stdout)
	for _, got := range []acctest.Result{
		run(t, env, "", "who-can", "-space", "default", "-privilege", "dashboard.read"),
		run(t, nil, "", "who-can", "-space", "default", "-privilege", "dashboard.read", "-with", offline),
	} {
		wantRun(t, got, 0, `Role "boards"`, "")
		wantRun(t, got, 0, "Any of dashboard.read, dashboard_v2.read counts", "")
	}
	wantRun(t, run(t, nil, "", "who-can", "-space", "default", "-privilege", "dashbord.read", "-with", offline), 0, `no role names the feature "dashbord"`, "")
}

func TestWhatCanOfPeople(t *testing.T) {
	t.Parallel()
	b, env := company(t)
	for args, fragments := range map[string][]string{
		"-group support": {`Group "support" in realm "saml", with roles "boards", "logs"`, "in any other realm\n  no access", "differs by realm", `by the role mappings "named", "site"`},
		"-group people -group uploaders -realm saml": {"read on hr-*: all documents, all fields\n", `Role "upload" lifts`},
		"-group suport":           {"no access", `No rule names the group "suport", so it adds no role. Did you mean`},
		"-user ann":               {"read on logs-*", `Kibana has no role "gone"`},
		"-user ann -index logs-1": {"with roles \"gone\", \"hr\", \"logs\", \"upload\"\n  read on logs-*, such as logs-1: all documents, all fields\n\n"},
		"-user cy -index hr_2026": {`There is no access to indices "hr_2026". The nearest is: read on hr-*`},
		"-user cy -space default": {"nor to any other space"},
		"-user dee":               {`Username "dee", with role "logs"`, `since no user "dee" was read.`},
		"-user al@corp":           {`Any username like "*@corp", except any username like "eve@*", with role "logs"`},
		"-user left":              {"no access", "it is disabled"},
		"-key narrow":             {`API key "narrow" (id k2) of user "cy"`, "read on hr-*: all documents, only fields name"},
		"logs hr -index logs-*":   {"held together\n  read on logs-*: all documents, all fields\n\n"},
		"":                        {`holds these roles: "logs again".`, `permit the same: "logs" and "logs again".`, `user "ann" ("gone").`, `has since lost: "old" of user "cy".`},
	} {
		for _, fragment := range fragments {
			wantRun(t, run(t, env, "", strings.Fields("what-can -elasticsearch "+args)...), 0, fragment, "")
		}
	}
	b.Sim.ClearRequests()
	if ask(t, env, "what-can", "hr", "-index", "hr-*"); len(b.Sim.Requests()) != 1 {
		t.Errorf("a narrowed answer took %d requests, though it has no note that needs the server", len(b.Sim.Requests()))
	}
	wantRun(t, run(t, env, "", "what-can", "-elasticsearch", "-user", "annn"), 1, "", `Did you mean "ann"? Only native users`)
	wantRun(t, run(t, env, "", "what-can", "-elasticsearch", "-user", "eve@corp"), 1, "", `no user "eve@corp"`)
	for args, want := range map[string]string{"-user a": "Add -elasticsearch", "-user a hr": "only one of those", "-realm a": "goes with -group", "-with missing": "-with"} {
		wantRun(t, run(t, env, "", strings.Fields("what-can "+args)...), 2, "", want)
	}
}

func TestAPlanCanBeAskedBeforeItsApply(t *testing.T) {
	t.Parallel()
	_, env := company(t)
	wantRun(t, run(t, env, "", "what-can", "-group", opsDN, "-with", fileWith(t, planGiving("hr"))), 0, "read on hr-*", "")
	wantRun(t, run(t, nil, "", "who-can", "-index", "x", "-with", fileWith(t, planGiving("hr"))), 0, "it is not known here", "")
}

func TestAHolderIsListedExactlyWhenItsOwnAnswerReaches(t *testing.T) {
	t.Parallel()
	listed, unlisted := 0, 0
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 4))
		pick := func(items ...string) string { return items[random.IntN(len(items))] }
		role := func() string {
			return fmt.Sprintf(`{"cluster": [%s], "run_as": [%s], "indices": [{"names": [%q], "privileges": [%q]%s}]}`, pick(``, ``, `"monitor"`, ``, ``, ``, `"all"`),
				pick(``, ``, ``, `"u1"`, `"u*"`), pick("a*", "ab", "b*", "*b", "/[ac]x/", "c"), pick("read", "write", "monitor"), pick("", `, "query": {"term": {"t": 1}}`))
		}
		var roles, users, mappings, keys []string
		questions := map[string][]string{}
		for i := range 4 {
			held := fmt.Sprintf(`["r%d", "r%d"]`, random.IntN(4), random.IntN(4))
			roles, users = append(roles, fmt.Sprintf(`"r%d": %s`, i, role())), append(users, fmt.Sprintf(`"u%d": {"username": "u%[1]d", "roles": %s}`, i, held))
			mappings = append(mappings, fmt.Sprintf(`"m%d": {"roles": ["r%d"], "rules": {"field": {"groups": "g%d"}}}`, i, random.IntN(4), i/2))
			keys = append(keys, fmt.Sprintf(`{"id": "%d", "name": "k%[1]d", "role_descriptors": {%s}, "limited_by": [{"r": %s}]}`, i, pick(``, `"d": `+role()), role()))
			questions[fmt.Sprint("u", i)], questions[fmt.Sprint("k", i)] = []string{"-user", fmt.Sprint("u", i)}, []string{"-key", fmt.Sprint("k", i)}
			questions[fmt.Sprintf(`group "g%d"`, i/2)] = []string{"-group", fmt.Sprint("g", i/2)}
		}
		file := fileWith(t, fmt.Sprintf(`{%s} {%s} {%s} {"api_keys": [%s]}`, strings.Join(roles, ","), strings.Join(users, ","), strings.Join(mappings, ","), strings.Join(keys, ",")))
		index := pick("ab", "a*", "cx", "b")

		isListed := map[string]bool{}
		for _, h := range ask(t, nil, "who-can", "-with", file, "-index", index).Holders {
			isListed[h.Name] = true
		}
		for name, question := range questions {
			own := ask(t, nil, append([]string{"what-can", "-with", file, "-index", index}, question...)...).Holders[0].Access
			// The whole answer is worked out in another way, without the test that spares most holders.
			whole := ask(t, nil, append([]string{"what-can", "-with", file}, question...)...).Holders[0].Access
			namesIt := slices.ContainsFunc(whole, func(line struct{ Text string }) bool {
				return strings.Contains(line.Text+":", " on "+index+":") || strings.Contains(line.Text, "take over")
			})
			if isListed[name] != (len(own) > 0) || (namesIt && !isListed[name]) {
				t.Fatalf("seed %d: %s is listed for %s: %t, but its own answers are %q and %q", seed, name, index, isListed[name], own, whole)
			}
		}
		listed, unlisted = listed+len(isListed), unlisted+len(questions)-len(isListed)
	}
	if min(listed, unlisted) < 50 {
		t.Errorf("%d were listed, and %d not", listed, unlisted)
	}
}

// withEach gives the options for some files.
func withEach(t *testing.T, contents ...string) (args []string) {
	t.Helper()
	for _, content := range contents {
		args = append(args, "-with", fileWith(t, content))
	}
	return args
}

// usersOf gives Elasticsearch's list, from a name and then its members for each.
func usersOf(users ...string) string {
	var members []string
	for pair := range slices.Chunk(users, 2) {
		members = append(members, fmt.Sprintf(`%q: {"username": %[1]q, %s}`, pair[0], pair[1]))
	}
	return "{" + strings.Join(members, ",") + "}"
}

const someRoles = `{"logs": ` + logsInES + `, "admin": {"cluster": ["all"]}, "as tom": {"run_as": ["tom"]}, "as cfo": {"run_as": ["cfo"]}, "as x": {"run_as": ["x"]}}`

func TestWhoCanFollowsRunAs(t *testing.T) {
	t.Parallel()
	with := withEach(t, someRoles, usersOf("tom", `"roles": ["admin"]`, "uma", `"roles": ["as tom"]`, "ivan", `"roles": ["as cfo"]`, "zed", `"roles": ["as x"]`),
		`{"cfo": {"roles": ["logs"], "rules": {"field": {"username": "cfo"}}}, "ops": `+opsMapping+`}`)
	got := run(t, nil, "", append([]string{"who-can", "-index", "logs-*"}, with...)...)
	for _, want := range []string{
		"User \"uma\", with role \"as tom\" (critical)\n  run as a user who can take over the cluster: tom\n",
		"User \"ivan\", with role \"as cfo\" (high)\n  possibly run as a user who can: cfo, if that is an LDAP or AD user\n",
		`an LDAP or AD user in a listed group: user "zed".`,
	} {
		wantRun(t, got, 0, want, "")
	}
}

func TestWhatCanOfAGroupSaysWhatItLeavesOut(t *testing.T) {
	t.Parallel()
	secretRule := `{"format_version": "1.0", "values": {"root_module": {"resources": [{"address": "m.a", "type": "` + mappingType + `", "sensitive_values": {"rules": true},
		"values": {"name": "secret", "roles": ["logs"], "rules": "{\"all\": [{\"field\": {\"groups\": \"ops\"}}, {\"field\": {\"realm.name\": \"SECRET\"}}]}"}}]}}}`
	with := withEach(t, someRoles, secretRule, "logs: ['CN=Ops,dc=example']", `{
		"carl": {"roles": ["admin"], "rules": {"all": [{"field": {"username": "carl"}}, {"field": {"groups": "ops"}}]}},
		"dora": {"roles": ["admin"], "rules": {"field": {"username": "dora"}}}}`)
	for args, want := range map[string]string{
		"-group ops":               `by the role mappings "carl", "secret", whose`,
		"-group OPS":               `The rules name the group "CN=Ops,dc=example", which is not counted here.`,
		"-group cn=ops,dc=example": "count only in an LDAP, AD or PKI realm",
	} {
		got := run(t, nil, "", slices.Concat([]string{"what-can"}, strings.Fields(args), with)...)
		if wantRun(t, got, 0, want, ""); strings.Contains(got.Stdout, "SECRET") {
			t.Error(got)
		}
	}
	wantRun(t, run(t, nil, "", append([]string{"what-can", "dora"}, with...)...), 1, "", "write -user")
}

func TestAFieldThatARoleGrantsUnderAnotherCounts(t *testing.T) {
	t.Parallel()
	granting := func(index, field string) string {
		return `{"indices": [{"names": ["` + index + `"], "privileges": ["read"], "field_security": {"grant": ["` + field + `"]}}]}`
	}
	with := withEach(t, `{"amount": `+granting("hr-*", "salary.amount")+`, "band": `+granting("hr-*", "salary_band")+`, "other": `+granting("x", "salary.net")+`}`)
	got := ask(t, nil, append([]string{"who-can", "-index", "hr-*", "-field", "salary"}, with...)...)
	if fmt.Sprint(got.Roles) != "[{amount}]" || got.Notes[0] != "Some role or key grants a field under salary, so that counts as a part of it." {
		t.Error(got)
	}
	key := withEach(t, `{"api_keys": [{"id": "1", "name": "k", "role_descriptors": {"d": `+granting("hr-*", "salary.amount")+`}}]}`)
	wantRun(t, run(t, nil, "", append([]string{"who-can", "-index", "hr-*", "-field", "salary"}, key...)...), 0, `API key "k"`, "")
}

func TestAFileThatOutranksTheServerIsNoted(t *testing.T) {
	t.Parallel()
	b, env := company(t)
	snapshot := withEach(t, run(t, env, "", "snapshot", "-elasticsearch").Stdout)
	question := append([]string{"who-can", "-elasticsearch", "-index", "payroll"}, snapshot...)
	if got := ask(t, env, question...).Notes; strings.Contains(fmt.Sprint(got), "-with") || strings.Contains(fmt.Sprint(got), "snapshot") {
		t.Error(got)
	}
	b.PutRole(t, "logs", "{"+onIndex("*", "read", "")+"}")
	b.PutRole(t, "hr", "{}")
	b.PutRole(t, "later", "{}")
	seed(t, b, "user", "cy", `{"roles": ["superuser"]}`)
	seed(t, b, "api_key", "k2", `{"name": "narrow", "role_descriptors": {"d": {"cluster": ["all"]}}}`)
	seed(t, b, "role_mapping", "uploads", `{"roles": ["upload"], "rules": {"any": [{"field": {"groups": ["upload*"]}}]}}`)
	for _, want := range []string{`give more to user "cy", API key "narrow".`, `give more to role "logs".`, `The snapshot lacks role "later",`} {
		wantRun(t, run(t, env, "", question...), 0, want, "")
	}
}
