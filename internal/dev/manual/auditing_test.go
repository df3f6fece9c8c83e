package manual

import (
	"maps"
	"regexp"
	"strings"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

func (e example) seedHolder(kind, name, body string) {
	if err := e.backend.Sim.SeedHolder(kind, name, body); err != nil {
		e.t.Fatal(err)
	}
}

var _ = runWith("guides/audit", func(e example) {
	role := func(names, privilege, more string) string {
		return `{"elasticsearch": {"indices": [{"names": [` + names + `], "privileges": ["` + privilege + `"]` + more + `}]}}`
	}
	e.backend.PutRole(e.t, "payroll-analyst", role(`"payroll-*", "hr-*"`, "read", ""))
	e.backend.PutRole(e.t, "hr", role(`"hr-*"`, "read", `, "field_security": {"grant": ["*"], "except": ["salary", "salary.*"]}`))
	e.backend.PutRole(e.t, "hr-ingest", role(`"hr-*"`, "create_doc", ""))
	e.backend.PutRole(e.t, "newcomer", `{"kibana": [{"spaces": ["default"], "feature": {"discover_v2": ["read"]}}]}`)
	e.Plan().Quiet()

	mapping := func(group, roles string) {
		e.seedHolder("role_mapping", group, `{"roles": [`+roles+`], "rules": {"all": [{"field": {"groups": "`+group+`"}}, {"field": {"realm.name": "saml1"}}]}}`)
	}
	mapping("support", `"newcomer"`)
	mapping("payroll", `"payroll-analyst"`)
	e.seedHolder("user", "ann", `{"roles": ["hr", "hr-ingest"]}`)
	maps.Copy(e.Env, map[string]string{
		"ELASTICSEARCH_ENDPOINTS": e.backend.URL + kibanasim.ElasticsearchPath, "ELASTICSEARCH_USERNAME": e.backend.Username, "ELASTICSEARCH_PASSWORD": e.backend.Password,
	})

	auditing, snapshots := read(e.t, root+"/docs/guides/auditing.md"), read(e.t, root+"/docs/guides/snapshots.md")
	sessions := regexp.MustCompile("(?s)```console\n\\$ terraform-provider-kibana ([^\n]*)\n(.*?)```").FindAllStringSubmatch(auditing+snapshots, -1)
	questions := regexp.MustCompile("(?m)^\\|.*\\? \\| `terraform-provider-kibana ([^`]*)`").FindAllStringSubmatch(auditing, -1)
	if len(sessions) != 4 || len(questions) != 3 {
		e.t.Errorf("the guides have %d commands with their output, and %d questions", len(sessions), len(questions))
	}
	answerTo := func(command string) string {
		return e.RunProvider(strings.Fields(strings.ReplaceAll(command, "'", ""))...).OK().Stdout
	}
	for _, session := range sessions {
		got := answerTo(session[1])
		shown := strings.ReplaceAll(regexp.QuoteMeta(session[2]), `\.\.\.`+"\n", ".*")
		if !regexp.MustCompile("(?s)^" + shown + "$").MatchString(got) {
			e.t.Errorf("%s prints\n%s", session[1], got)
		}
		if strings.HasPrefix(session[1], "snapshot") {
			mapping("support", `"newcomer", "payroll-analyst"`)
		}
	}
	for _, question := range questions {
		if got := answerTo(question[1]); !strings.Contains(got, `Group "support" in realm "saml1"`) {
			e.t.Errorf("%s prints\n%s", question[1], got)
		}
	}

	guide := read(e.t, root+"/docs/guides/protected-data.md")
	e.Write("hr.tf", `
import {
  to = kibana_role.hr
  id = "hr"
}
resource "kibana_role" "hr" {
  name          = "hr"
  elasticsearch = { indices = [{ names = ["hr-*"], privileges = ["read"], field_security = { grant = ["*"], except = ["age"] } }] }
}`)
	e.Plan("-out=saved").OK()
	e.Write("plan.json", e.Run("show", "-json", "saved").OK().Stdout)
	got := e.RunProvider("review", "-protected", "protected.yaml", "-fail-on", "high", "plan.json")
	if line := regexp.MustCompile(`\+ .*\(protected\)`).FindString(got.Stdout); line == "" || !strings.Contains(guide, line) || !strings.Contains(got.Stderr, "Failing") {
		e.t.Errorf("the review is %s", got)
	}

	e.backend.PutRole(e.t, "ingest", role(`"*-eu"`, "write", ""))
	e.Plan().WantError("Resource postcondition failed", "Nobody but payroll")
})

var _ = runWith("functions/common_access", func(e example) {
	e.Converge()
	e.Write("function.tf", strings.Replace(e.files["function.tf"], `["logs-*"]`, `["pay*"]`, 1))
	e.Plan().WantError("Resource postcondition failed", "Support must not read payroll: read on pay*, such as payroll-a")
	e.Write("function.tf", strings.Replace(e.files["function.tf"], `"payroll-*"`, `"Payroll-*"`, 1))
	e.Plan().WantError("Resource postcondition failed", "b may not name what was meant")
	e.Write("function.tf", e.files["function.tf"]+`output "none" { value = provider::kibana::common_access({}, []) }`)
	e.Plan().WantError("Invalid function argument", "it is an empty list")
})
