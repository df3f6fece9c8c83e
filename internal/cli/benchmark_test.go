package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

const benchmarkRoles = 2000

// teamGrants has three index entries and six features. No two teams have the same patterns, so a cache cannot help.
func teamGrants(team int, widened bool) string {
	logs, maps := `logs-%[1]d-app-*`, "read"
	if widened {
		logs, maps = `logs-%[1]d-*`, "all"
	}
	return fmt.Sprintf(`"elasticsearch":{"cluster":["monitor"],"indices":[`+
		`{"allow_restricted_indices":false,"names":["`+logs+`"],"privileges":["read","view_index_metadata"]},`+
		`{"allow_restricted_indices":false,"names":["metrics-%[1]d-*"],"privileges":["read","write"]},`+
		`{"allow_restricted_indices":false,"field_security":{"except":["customer.email"],"grant":["*"]},"names":["sales-*"],`+
		`"privileges":["read"],"query":"{\"term\":{\"team\":\"%[1]d\"}}"}],"remote_cluster":[],"remote_indices":[],"run_as":[]},`+
		`"kibana":[{"base":[],"feature":{"dashboard_v2":["all"],"dev_tools":["read"],"discover_v2":["all"],"maps_v2":["`+maps+`"],`+
		`"ml":["read"],"visualize_v2":["read"]},"spaces":["team-%[1]d"]}]`, team)
}

const teamMask = `{"elasticsearch":{"cluster":[false],"indices":[{"names":[false],"privileges":[false,false]},{"names":[false],` +
	`"privileges":[false,false]},{"field_security":{"except":[false],"grant":[false]},"names":[false],"privileges":[false]}],` +
	`"remote_cluster":[],"remote_indices":[],"run_as":[]},"kibana":[{"base":[],"feature":{"dashboard_v2":[false],"dev_tools":[false],` +
	`"discover_v2":[false],"maps_v2":[false],"ml":[false],"visualize_v2":[false]},"spaces":[false]}],"unmanaged_privileges":[]}`

// widePlan widens each role, and has all the sections that Terraform writes.
func widePlan() string {
	var planned, changes, prior, code []string
	for team := range benchmarkRoles {
		head := fmt.Sprintf(`{"address":"kibana_role.team_%[1]d","mode":"managed","type":"kibana_role","name":"team_%[1]d",`+
			`"provider_name":"terraform.local/local/kibana",`, team)
		rest := fmt.Sprintf(`,"description":"Team %[1]d","id":"team-%[1]d","metadata":"{\"team\":\"%[1]d\"}","name":"team-%[1]d",`+
			`"unmanaged_privileges":[]}`, team)
		before, after := "{"+teamGrants(team, false)+rest, "{"+teamGrants(team, true)+rest
		planned = append(planned, head+`"schema_version":1,"values":`+after+`,"sensitive_values":`+teamMask+"}")
		prior = append(prior, head+`"schema_version":1,"values":`+before+`,"sensitive_values":`+teamMask+"}")
		code = append(code, head+`"schema_version":1,"expressions":{"elasticsearch":{"constant_value":`+after+"}}}")
		changes = append(changes, head+`"change":{"actions":["update"],"before":`+before+`,"after":`+after+
			`,"after_unknown":{},"before_sensitive":`+teamMask+`,"after_sensitive":`+teamMask+"}}")
	}
	module := func(resources []string) string {
		return `{"root_module":{"resources":[` + strings.Join(resources, ",") + "]}}"
	}
	return `{"format_version":"1.2","terraform_version":"1.11.4","planned_values":` + module(planned) +
		`,"resource_changes":[` + strings.Join(changes, ",") + `],"prior_state":{"format_version":"1.0","values":` + module(prior) +
		`},"configuration":` + module(code) + `,"applyable":true,"complete":true,"errored":false}`
}

// BenchmarkReview keeps its plan with -artifacts, for measuring the program as a process.
func BenchmarkReview(b *testing.B) {
	path := filepath.Join(b.ArtifactDir(), "plan.json")
	if err := os.WriteFile(path, []byte(widePlan()), 0o600); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if got := run(b, nil, "", "review", path); !strings.HasPrefix(got.Stdout, "2000 roles gain access.\n") {
			b.Fatalf("%.2000s", got)
		}
	}
}

// withMappings adds mappings to a plan. Each gives its team's role to a group, and the plan adds the next team's.
func withMappings(plan string, count int) string {
	const changes = `"resource_changes":[`
	var entries strings.Builder
	for i := range count {
		rule := fmt.Sprintf(`{"all":[{"field":{"realm.name":"saml1"}},{"field":{"groups":"cn=team-%d,dc=example"}},{"except":{"field":{"groups":"guests-*"}}}]}`, i)
		mapping := fmt.Sprintf(`{"name":"m%d","enabled":true,"rules":%q,"roles":["team-%d"`, i, rule, i%benchmarkRoles)
		fmt.Fprintf(&entries, `{"address":"elasticstack_elasticsearch_security_role_mapping.m%d","type":"elasticstack_elasticsearch_security_role_mapping",`+
			`"change":{"actions":["update"],"before":%s]},"after":%[2]s,"team-%d"]}}},`, i, mapping, (i+1+i/benchmarkRoles)%benchmarkRoles)
	}
	return strings.Replace(plan, changes, changes+entries.String(), 1)
}

// BenchmarkReviewOfHolders changes every role and every mapping. No two mappings give the same roles, so a cache cannot help.
func BenchmarkReviewOfHolders(b *testing.B) {
	for _, count := range []int{2000, 20_000} {
		b.Run(fmt.Sprint(count, " mappings"), func(b *testing.B) {
			path := filepath.Join(b.ArtifactDir(), "plan.json")
			if err := os.WriteFile(path, []byte(withMappings(widePlan(), count)), 0o600); err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				if got := run(b, nil, "", "review", path); !strings.HasPrefix(got.Stdout, fmt.Sprintf("2000 roles gain access, %d holders gain access", count)) {
					b.Fatalf("%.2000s", got)
				}
			}
		})
	}
}

// BenchmarkReviewOfALongQuery has one entry with 100 names and 60,000 terms.
func BenchmarkReviewOfALongQuery(b *testing.B) {
	list := func(format string, count int) string {
		items := make([]string, count)
		for i := range items {
			items[i] = fmt.Sprintf(format, i)
		}
		return strings.Join(items, ",")
	}
	role := func(terms int) string {
		query := strconv.Quote(`{"terms":{"tenant":[` + list(`"t-%d"`, terms) + `]}}`)
		return `{"name":"r","unmanaged_privileges":[],"elasticsearch":{"indices":[{"names":[` + list(`"team-%d-*"`, 100) +
			`],"privileges":["read","write","view_index_metadata"],"query":` + query + `}]}}`
	}
	for name, change := range map[string]string{
		"created": `"actions":["create"],"after":` + role(60_000),
		"widened": `"actions":["update"],"before":` + role(59_999) + `,"after":` + role(60_000),
	} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.ArtifactDir(), "plan.json")
			plan := `{"format_version":"1.2","resource_changes":[{"address":"kibana_role.r","type":"kibana_role","change":{` + change + `}}]}`
			if err := os.WriteFile(path, []byte(plan), 0o600); err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				if got := run(b, nil, "", "review", path); !strings.Contains(got.Stdout, "team-99-*") {
					b.Fatalf("%.2000s", got)
				}
			}
		})
	}
}

// BenchmarkRolesTogether creates a writer that lifts the query of every other role, and for comparison one that lifts none.
func BenchmarkRolesTogether(b *testing.B) {
	for _, index := range []string{"other-*", "sales-*"} {
		b.Run("writer on "+index, func(b *testing.B) {
			const changes = `"resource_changes":[`
			writer := `{"address":"kibana_role.w","type":"kibana_role","change":{"actions":["create"],"after":{"name":"w",` +
				`"unmanaged_privileges":[],` + onIndex(index, "create_doc", "") + `}}},`
			plan := strings.Replace(widePlan(), changes, changes+writer, 1)
			for b.Loop() {
				if got := run(b, nil, plan, "review"); strings.Contains(got.Stdout, "Whoever holds") != (index == "sales-*") {
					b.Fatalf("%.2000s", got)
				}
			}
		})
	}
}

// BenchmarkAudit includes the simulator's work.
func BenchmarkAudit(b *testing.B) {
	backend := acctest.NewSimulator(b, kibanasim.Config{})
	for team := range benchmarkRoles {
		backend.PutRole(b, fmt.Sprint("team-", team), "{"+teamGrants(team, false)+"}")
	}
	env := map[string]string{"KIBANA_ENDPOINT": backend.URL, "KIBANA_USERNAME": backend.Username, "KIBANA_PASSWORD": backend.Password}
	for _, args := range []string{"who-can -index *", "who-can -index logs-7-*", "who-can -space team-7", "what-can"} {
		b.Run(args, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if got := run(b, env, "", strings.Fields(args)...); !strings.Contains(got.Stdout, `Role "team-7"`) {
					b.Fatalf("%.2000s", got)
				}
			}
		})
	}
}
