package manual

import (
	"terraform-provider-kibana/internal/dev/acctest"
)

var _ = runWith("guides/adopting", adopt)

func adopt(e example) {
	e.backend.PutRole(e.t, "sales_viewers", `{"kibana": [{"spaces": ["sales"], "base": ["read"]}], "elasticsearch": {"indices": [
	  {"names": ["sales-*"], "privileges": ["read"], "query": "{\"term\": {\"region\": \"emea\"}}"}]}}`)
	delete(e.Env, "KIBANA_USERNAME")
	delete(e.Env, "KIBANA_PASSWORD")
	e.Env["KIBANA_API_KEY"] = e.keyWith("read_security")
	if got := e.RunProvider("export").OK().Stdout; got != e.Read("roles.tf") {
		e.t.Errorf("the example is not what export writes:\n%s", got)
	}
	e.Apply().Quiet().WantChanges(acctest.Changes{"kibana_role.sales_viewers": "import"})
}
