package cli_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
)

func TestReviewSince(t *testing.T) {
	t.Parallel()
	b, env := company(t)
	old := fileWith(t, run(t, env, "", "snapshot", "-elasticsearch").Stdout)
	wantRun(t, run(t, env, "", "review", "-since", old, "-elasticsearch", "-fail-on", "gain"), 0, quiet, "")

	b.PutRole(t, "logs", "{"+onIndex("logs-*", "all", "")+"}")
	b.PutRole(t, "new", "{"+onIndex("payroll", "read", "")+"}")
	seed(t, b, "user", "cy", `{"roles": ["hr", "new"]}`)
	seed(t, b, "api_key", "k1", `{"name": "old", "invalidated": true}`)
	now := run(t, env, "", "snapshot", "-elasticsearch").Stdout
	protected := fileWith(t, "{"+onIndex("payroll", "read", "")+"}")
	for _, got := range []acctest.Result{
		run(t, env, "", "review", "-protected", protected, "-since", old, "-elasticsearch"),
		run(t, nil, now, "review", "-protected", protected, "-since", old),
		run(t, nil, "", "review", "-protected", protected, "-since", old, fileWith(t, now)),
	} {
		for _, want := range []string{
			"2 roles gain access, 1 holder gains access, 1 holder only loses access; 2 have high gains.\n", "Role \"logs\" is updated\n    held by ",
			"User \"cy\" is given role \"new\"\n    + read on payroll: all documents, all fields (protected)", `API key "old" (of user "cy") is deleted`,
		} {
			wantRun(t, got, 0, want, "")
		}
		if !strings.Contains(got.Stdout, "Notes\n  Whoever can run as ann gets those gains too: user \"bob\".\n\n") {
			t.Error(got)
		}
	}
	approved := fileWith(t, run(t, nil, now, "review", "-since", old, "-format", "json").Stdout)
	wantRun(t, run(t, nil, now, "review", "-since", old, "-approved", approved, "-fail-on", "gain"), 0, "every gain is approved", "")
	wantRun(t, run(t, env, "a script's own input", "review", "-since", old, "-elasticsearch"), 0, "2 roles gain access", "")
	// Holders that were not read are not lost.
	wantRun(t, run(t, env, "", "review", "-since", old), 0, "Warning: Only the earlier side has all the role mappings, users, API keys, so", "")
	wantRun(t, run(t, nil, "", "review", "-since", old), 2, "", "KIBANA_ENDPOINT")
}

// snapshotOf gives the path of a snapshot of some files.
func snapshotOf(t *testing.T, contents ...string) string {
	t.Helper()
	return fileWith(t, run(t, nil, "", append([]string{"snapshot"}, withEach(t, contents...)...)...).Stdout)
}

func stateOfRole(cluster, sensitive string) string {
	return `{"format_version": "1.0", "values": {"root_module": {"resources": [{"address": "kibana_role.a", "type": "kibana_role", "sensitive_values": ` + sensitive + `,
		"values": {"name": "NAME", "unmanaged_privileges": [], "elasticsearch": {"cluster": [` + cluster + `],
		"indices": [{"names": ["hr"], "privileges": ["read"], "field_security": {"grant": ["*"], "except": ["FIELD"]}}]}}}]}}}`
}

func TestASensitiveValueHidesNoOtherGain(t *testing.T) {
	t.Parallel()
	for secret, marks := range map[string]string{
		"NAME": `{"name": true}`, "FIELD": `{"elasticsearch": {"indices": [{"field_security": {"except": true}}]}}`,
	} {
		before, after := stateOfRole("", marks), stateOfRole(`"all"`, marks)
		for _, pair := range [][2]string{{snapshotOf(t, before), snapshotOf(t, after)}, {snapshotOf(t, before), fileWith(t, after)}} {
			got := run(t, nil, "", "review", "-fail-on", "critical", "-since", pair[0], pair[1])
			if wantRun(t, got, 1, "+ cluster privilege all", "Failing"); strings.Contains(got.Stdout, secret) {
				t.Error(got)
			}
		}
		wantRun(t, run(t, nil, "", "review", "-fail-on", "gain", "-since", snapshotOf(t, after), fileWith(t, after)), 0, quiet, "")
		saved := run(t, nil, "", "snapshot", "-with", fileWith(t, after))
		if wantRun(t, saved, 0, `"all"`, "Sensitive values are left out"); strings.Contains(saved.Stdout, secret) {
			t.Error(saved)
		}
	}
	state := stateOfRole("", `{"elasticsearch": {"indices": [{"field_security": true}]}}`)
	wantRun(t, run(t, nil, "", "review", "-fail-on", "gain", "-since", snapshotOf(t, state), fileWith(t, state)), 0, "Some values of role NAME are not known", "")

	// The later side does not mark it.
	got := run(t, nil, "", "review", "-since", fileWith(t, state), snapshotOf(t, stateOfRole("", "{}"), usersOf("ann", `"roles": ["NAME"]`)))
	if wantRun(t, got, 0, "+ read on hr", ""); strings.Contains(got.Stdout, "FIELD") {
		t.Error(got)
	}
}

func TestSinceSeesMetadataThatARoleFromElsewhereUses(t *testing.T) {
	t.Parallel()
	own := withEach(t, `{"own": {"indices": [{"names": ["a"], "privileges": ["read"], "query": {"template": {"source": {"term": {"d": "{{_user.metadata.dept}}"}}}}}]}}`)
	in := func(dept string) string { return usersOf("ann", `"roles": ["own"], "metadata": {"dept": "`+dept+`"}`) }
	wantRun(t, run(t, nil, "", append([]string{"review", "-since", fileWith(t, in("x")), fileWith(t, in("y"))}, own...)...), 0, `with the value "y"`, "")
	wantRun(t, run(t, nil, "", append([]string{"review", "-since", snapshotOf(t, in("x")), snapshotOf(t, in("y"))}, own...)...), 0, `Some values of user "ann"`, "")
}

func TestSinceSaysWhatOnlyOneSideHasRead(t *testing.T) {
	t.Parallel()
	users, file := usersOf("ann", `"roles": ["logs"]`), "logs: ['cn=a,dc=b']"
	key := func(more string) string {
		return `{"api_keys": [{"id": "1", "name": "k", "role_descriptors": {"d": {"cluster": ["all"]}}` + more + `}]}`
	}
	for want, sides := range map[string][2]string{
		"Only the earlier side has any users, role_mapping.yml, so": {snapshotOf(t, someRoles, users, file), snapshotOf(t, someRoles)},
		"The later side has read more of the users, so":             {snapshotOf(t, someRoles), snapshotOf(t, someRoles, users)},
		"so only roles are compared":                                {snapshotOf(t, someRoles), snapshotOf(t, someRoles)},
		`Some values of API key "k"`:                                {fileWith(t, key(`, "limited_by": [{"logs": `+logsInES+`}]`)), fileWith(t, key(""))},
	} {
		wantRun(t, run(t, nil, "", "review", "-fail-on", "critical", "-since", sides[0], sides[1]), 0, want, "")
	}
}

func TestSinceKnowsThatAWholeListLacksARole(t *testing.T) {
	t.Parallel()
	b, env := company(t)
	old := fileWith(t, run(t, env, "", "snapshot", "-elasticsearch").Stdout)
	seed(t, b, "user", "cy", `{"roles": ["hr", "typo"]}`)
	now := run(t, env, "", "snapshot", "-elasticsearch").Stdout
	wantRun(t, run(t, nil, now, "review", "-fail-on", "critical", "-since", old), 0, "Kibana has no such role", "")
}

func TestRunningAsAnAdministratorIsCritical(t *testing.T) {
	t.Parallel()
	at := func(tom, uma string) string {
		return snapshotOf(t, someRoles, usersOf("tom", `"roles": ["`+tom+`"]`, "uma", `"roles": ["`+uma+`"]`))
	}
	const line = "+ run as a user who can take over the cluster: tom\n"
	since := func(old, now string) acctest.Result {
		return run(t, nil, "", "review", "-fail-on", "critical", "-since", old, now)
	}
	now := at("admin", "as tom")
	wantRun(t, since(at("admin", "logs"), now), 1, line, "Failing")
	wantRun(t, since(at("logs", "as tom"), now), 1, line, "Failing")
	wantRun(t, since(snapshotOf(t, strings.Replace(someRoles, `["tom"]`, `["nobody"]`, 1), usersOf("tom", `"roles": ["admin"]`, "uma", `"roles": ["as tom"]`)), now), 1, line, "Failing")
	wantRun(t, since(now, now), 0, quiet, "")
	wantRun(t, since(at("logs", "logs"), at("logs", "as tom")), 0, "+ run as tom", "")
}

func TestRunAsKeepsSensitiveNamesAndFollowsThem(t *testing.T) {
	t.Parallel()
	stateOf := func(resources ...string) string {
		return `{"format_version": "1.0", "values": {"root_module": {"resources": [` + strings.Join(resources, ",") + `]}}}`
	}
	const (
		role = `{"address": "kibana_role.a", "type": "kibana_role", "sensitive_values": {"elasticsearch": {"run_as": true}},
			"values": {"name": "new", "unmanaged_privileges": [], "elasticsearch": {"run_as": ["SECRET"]}}}`
		user = `{"address": "u.a", "type": "elasticstack_elasticsearch_security_user", "sensitive_values": {"username": true},
			"values": {"username": "tom", "roles": ["logs"], "enabled": true}}`
	)
	with := withEach(t, someRoles, usersOf("SECRET", `"roles": ["admin"]`, "uma", `"roles": ["new"]`))
	got := run(t, nil, "", append([]string{"review", "-since", fileWith(t, stateOf()), fileWith(t, stateOf(role))}, with...)...)
	if wantRun(t, got, 0, "take over the cluster: (sensitive)", ""); strings.Contains(got.Stdout, "SECRET") || strings.Contains(got.Stdout, "Warning") {
		t.Error(got)
	}
	saved := snapshotOf(t, someRoles, usersOf("uma", `"roles": ["as tom"]`), stateOf(user))
	wantRun(t, run(t, nil, "", "who-can", "-index", "logs-*", "-with", saved), 0, "possibly run as a user who can", "")
}

func TestTheApprovalOfAKeyIsForItsOwner(t *testing.T) {
	t.Parallel()
	keysOf := func(owners ...string) string {
		var keys []string
		for _, owner := range owners {
			keys = append(keys, fmt.Sprintf(`{"id": %q, "name": "nightly", "username": %[1]q, "role_descriptors": {"d": %s}}`, owner, logsInES))
		}
		return fileWith(t, `{"api_keys": [`+strings.Join(keys, ",")+`]}`)
	}
	approved := run(t, nil, "", "review", "-format", "json", "-since", keysOf(), keysOf("ann"))
	wantRun(t, approved, 0, `"owner": "ann"`, "")
	args := []string{"review", "-fail-on", "gain", "-approved", fileWith(t, approved.Stdout), "-since", keysOf()}
	wantRun(t, run(t, nil, "", append(args, keysOf("ann"))...), 0, "every gain is approved", "")
	wantRun(t, run(t, nil, "", append(args, keysOf("ann", "sam", "tim"))...), 1, `API key "nightly" (of user "sam"), API key "nightly" (of user "tim")`, "Failing")
}
