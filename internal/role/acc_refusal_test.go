package role_test

import (
	"testing"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

func TestAccRefusalStopsOnlyAWriteThatWouldFail(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{Version: "9.0.0"})
	const refused, suspicious = "Elasticsearch would refuse this role", "Suspicious index pattern"
	withComma := indices(entry("a,b", "read"))
	f.role(withComma).Apply().WantWarning(suspicious, "comma")

	f.backend.Sim.Reconfigure(func(cfg *kibanasim.Config) { cfg.Version = "9.5.0" })
	f.Plan().WantChanges(nil).WantWarning(suspicious)
	f.Config(roleBlock("test", "renamed", withComma)).Apply().WantError(refused, "comma", "privilege_check")
	f.wantOnServer(`{"elasticsearch": {"indices": [{"names": ["a,b"], "privileges": ["read"]}]}}`)
	f.Env["KIBANA_PRIVILEGE_CHECK"] = "warn"
	f.Plan().WantWarning(suspicious)

	delete(f.Env, "KIBANA_PRIVILEGE_CHECK")
	f.role(withComma).Apply("-destroy").OK()
}

func TestAccUpdateDoesNotEraseGlobalThatAppearedSinceThePlan(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{Version: "9.6.0"})
	f.role("").Apply().Quiet()
	f.role(`description = "new"`).Plan("-out=saved").Quiet()
	f.seed(`{"global": {"application": {"manage": {"applications": ["billing"]}}}}`)
	f.backend.Sim.ClearRequests()
	f.Apply("saved").WantError("Role changed since the plan", "was given global")
	f.wantNoWrite()
	f.Apply().WantWarning("Role has access that Terraform does not manage", "elasticsearch:global")
}

func TestAccEscapedTextReachesTheServer(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.NeedVersion("1.8", "1.7")
	f.Write("role.json", `{"indices": [{"names": ["a"], "privileges": ["read"], "query": {"term": {"office": "Orle\u0301ans"}}}]}`)
	f.role(`elasticsearch = provider::kibana::decode_role(file("role.json")).elasticsearch`).Converge()
	f.wantOnServer(`{"elasticsearch": {"indices": [{"names": ["a"], "privileges": ["read"], "query": "{\"term\":{\"office\":\"Orle\\u0301ans\"}}"}]}}`)
}
