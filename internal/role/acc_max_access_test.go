package role_test

import (
	"fmt"
	"strings"
	"testing"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

const (
	exceeds   = "Role would exceed max_access"
	hasExcess = "Role already exceeds max_access"
	atApply   = "max_access is checked again at apply"

	logsLimit = `
indices:
  - { names: "logs-*", privileges: [read] }
  - { names: "sales-*", privileges: [read], query: { term: { unit: north } } }
`
)

func TestAccMaxAccess(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	const andTenant = `query = jsonencode({ bool = { filter = [{ term = { tenant = "a" } }, { terms = { unit = ["north"] } }] } })`
	inside := roleBlock("inside", "inside", indices(entry("logs-a*", "read"), entry("sales-eu", "read", northOnly), entry("sales-us", "read", andTenant)))
	old := func(entries ...string) string { return roleBlock("old", "old", indices(entries...)) }
	f.Config(inside + old(entry("hr-*", "read write"), entry("sales-*", "write"))).Apply().Quiet()

	f.Write("limit.yaml", logsLimit)
	f.Env["KIBANA_MAX_ACCESS"] = "limit.yaml"
	unchanged := f.Plan().WantChanges(nil).WantWarning(hasExcess, `"old"`, "+ read, write on hr-*")
	if len(unchanged.Diagnostics) != 1 {
		t.Errorf("want only that warning, got %s", unchanged)
	}

	// Held together with the limit, the role's write on sales-* would lift the limit's query.
	gains := f.Config(inside+old(entry("hr-*", "read write"), entry("sales-*", "read write"))+
		roleBlock("created", "created", `elasticsearch = { cluster = ["manage_security"] }`)+
		roleBlock("other_query", "other_query", indices(entry("sales-*", "read", `query = sensitive("{\"term\":{\"key\":\"s3cret\"}}")`)))+
		roleBlock("undecided", "undecided", indices(entry("/.*a.{20}/", "read")))).Plan().
		WantError(exceeds, `"old"`, "sales-*").
		WantError(exceeds, `"created"`, "manage_security").
		WantError(exceeds, `"other_query"`, "the limit has a condition on unit").
		WantError(exceeds, `"undecided"`, "possibly", "counts as beyond")
	if gains.Count(tfjson.DiagnosticSeverityError, exceeds, "hr-*") > 0 || strings.Contains(gains.Stdout, `\"key\":\"s3cret`) {
		t.Errorf("want neither the old excess nor the query in an error, got %s", gains)
	}

	f.Config(inside+old(entry("hr-*", "read"))).Apply("-replace=kibana_role.old").WantWarning(hasExcess, "+ read on hr-*")
	wantOnServer(t, f.backend, "old", `{"elasticsearch": {"indices": [{"names": ["hr-*"], "privileges": ["read"]}]}}`)
	f.Apply("-destroy").WantChanges(acctest.Changes{"kibana_role.inside": "delete", "kibana_role.old": "delete"})
}

func TestAccMaxAccessFollowsWhatAQueryHoldsBack(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	const limit = `indices: [{ names: ["sales-*"], privileges: [read, write], query: { term: { unit: north } } }`
	f.Env["KIBANA_MAX_ACCESS"] = limit + "]"
	everything := `query = jsonencode({ bool = { filter = [{ match_all = {} }] } })`
	f.role(indices(entry("sales-*", "read write", northOnly))).Plan().Quiet()
	f.Config(roleBlock("writer", "writer", indices(entry("sales-*", "write")))+
		roleBlock("reader", "reader", indices(entry("sales-*", "read", everything)))).Plan().
		WantError(exceeds, `"writer"`, "+ updates on sales-*, which return the whole document: the limit has a query").
		WantError(exceeds, `"reader"`, "+ every document of sales-*: the limit has a query")

	f.Env["KIBANA_MAX_ACCESS"] = limit + `, { names: ["sales-*"], privileges: [monitor] }]`
	f.Plan().WantWarning("max_access allows more than it seems to", "KIBANA_MAX_ACCESS", "indices[0].query", "merges entries")
}

func TestAccMaxAccessAtApply(t *testing.T) {
	f := onEitherBackend(t)
	outside := f.backend.UniqueName(t, "")
	late := func(member string) string {
		return indices(`{ names = [local.late.` + member + `], privileges = ["read"] }`)
	}
	f.provider(fmt.Sprintf("max_access = <<EOT\n%sEOT", logsLimit))
	f.role(late("inside"), roleBlock("outside", outside, late("outside")), acctest.Late(1, `inside = "logs-a", outside = "hr-*"`))
	f.Plan("-out=saved").WantWarning(atApply, "read on (not known until apply)")
	f.Apply("saved").WantError(exceeds, outside, "+ read on hr-*")
	f.wantOnServer(`{"elasticsearch": {"indices": [{"names": ["logs-a"], "privileges": ["read"]}]}}`)
	if _, found := f.backend.GetRole(t, outside); found {
		t.Error("the role beyond the limit was created")
	}

	f.provider(`max_access = local.late.limit`)
	f.role(indices(entry("hr-*", "read")), acctest.Late(2, `limit = "{}"`))
	f.Plan("-out=saved").WantWarning(atApply, "not known yet")
	f.Apply("saved").WantError(exceeds, "hr-*")
}

func TestAccExcessAccess(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.NeedVersion("1.8", "1.7")
	f.Write("limit.yaml", logsLimit)
	f.role(indices(entry("logs-a", "read"), entry("sales-*", "read", northOnly)), acctest.Late(1, `name = "hr-*"`), `
		data "kibana_role" "superuser" { name = "superuser" }
		locals {
		  limit  = file("limit.yaml")
		  writer = { indices = [{ names = ["sales-*"], privileges = ["write"] }] }
		}
		output "excess" {
		  value = {
		    same     = provider::kibana::excess_access(kibana_role.test, kibana_role.test)
		    narrower = provider::kibana::excess_access(kibana_role.test, provider::kibana::decode_role(local.limit))
		    wider    = provider::kibana::excess_access(local.limit, kibana_role.test)
		    together = provider::kibana::excess_access([kibana_role.test, local.writer], [local.limit, { indices = [{ names = ["*"], privileges = ["write"] }] }])
		    nothing  = provider::kibana::excess_access({ cluster = ["monitor"] }, [])
		    unknown  = provider::kibana::excess_access({ indices = [{ names = [local.late.name], privileges = ["read"] }] }, local.limit)
		    built_in = [for text in provider::kibana::excess_access(data.kibana_role.superuser, local.limit) : text if strcontains(text, "cluster privilege all")]
		    stored = provider::kibana::excess_access(jsonencode({ kibana = [{ spaces = ["*"], base = [], feature = {} }], _transform_error = [] }), local.limit)
		    as_state = provider::kibana::excess_access({ kibana = [{ spaces = ["*"], base = [], feature = {} }], unmanaged_privileges = [] }, local.limit)
		    marked   = nonsensitive(provider::kibana::excess_access({ run_as = [sensitive("s3cret")] }, {}))
		  }
		}`).Apply().Quiet()
	const unlisted = `["possibly anything that kibana:unlisted grants: it cannot be read through Kibana"]`
	const want = `{"as_state":` + unlisted + `,"built_in":["cluster privilege all (can take over the cluster)"],"marked":["run as s3cret"],"narrower":[],` +
		`"nothing":["cluster privilege monitor"],"same":[],"stored":` + unlisted + `,"together":["every document of sales-*: the limit has a query"],` +
		`"unknown":["read on hr-*: all documents, all fields"],"wider":["read on logs-*: all documents, all fields; the limit allows logs-a"]}`
	if got := f.Output("excess"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	f.Config(`
		output "a" { value = provider::kibana::excess_access({}, [{}, { indices = [{ names = ["a"], privileges = ["read"], querry = "{}" }] }]) }
		output "b" { value = provider::kibana::excess_access({ run_as = [sensitive("s3cret")] }, {}) }`).Plan().
		WantError("Invalid function argument", `"limit"`, "element 1", "querry").
		WantError("Output refers to sensitive values")
}
