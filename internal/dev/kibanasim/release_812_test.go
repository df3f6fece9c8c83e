package kibanasim_test

import (
	"testing"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

// TestAnswersOf812 holds the simulator to what a real Kibana 8.12.2 was seen to do.
func TestAnswersOf812(t *testing.T) {
	f := start(t, kibanasim.Config{Version: "8.12.2"})
	f.get(rolesPath+"/superuser").is(200, `"_unrecognized_applications":["*"]`, `"kibana":[]`)
	f.put(rolePath, `{"description":"a"}`).is(400, "description")
	f.put(rolePath, `{"elasticsearch":{"remote_cluster":[]}}`).is(400, "remote_cluster")
	f.postSpace(`{"id":"a","name":"A","solution":"es"}`).is(400, "solution")

	f.with("Elastic-Api-Version", "1").put(rolePath, featureBody(`"discover":["all"]`)).is(204)
	f.get(rolePath+"?replaceDeprecatedPrivileges=true&pretty=1").is(200, `"feature":{"discover":["all"]}`)

	f.get(privilegesPath).is(200, `"savedQueryManagement":["all","minimal_all"]`, `"siem":`).lacks(`"enterpriseSearch"`, "V3", "agents_all")
	f.put(rolePath, featureBody(`"savedQueryManagement":["read"]`)).is(500)
	f.put(rolePath, featureBody(`"fleetv2":["read"]`)).is(400, "does not support privilege [read]")
	f.put(rolePath, featureBody(`"savedQueryManagement":["all"],"monitoring":["all"]`)).is(204)
}

func TestV2FeaturesCameWith9(t *testing.T) {
	start(t, kibanasim.Config{Version: "8.19.0"}).get(privilegesPath).is(200, `"discover":`).lacks("_v2")
	start(t, kibanasim.Config{Version: "9.0.0"}).get(privilegesPath).is(200, `"discover_v2":`)
}
