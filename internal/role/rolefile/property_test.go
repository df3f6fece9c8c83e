package rolefile_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/acctest/rolegen"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rolefile"
)

// The simulator shares no code with this package, so its way into Elasticsearch's shape checks ours back.
func TestAnyRoleComesBackFromElasticsearchsShape(t *testing.T) {
	t.Parallel()
	backend := acctest.NewSimulator(t, kibanasim.Config{})
	sent, reply := map[string]string{}, map[string]json.RawMessage{}
	for seed := range 200 {
		body, err := json.Marshal(rolegen.Valid().Example(seed))
		if err != nil {
			t.Fatal(err)
		}
		name := fmt.Sprint("role-", seed)
		sent[name] = string(body)
		backend.PutRole(t, name, sent[name])
		reply[name], _ = backend.Sim.StoredRole(name)
	}
	superuser, found := backend.Sim.StoredRole("superuser")
	if !found {
		t.Fatal("the simulator has no superuser")
	}
	reply["superuser"] = superuser
	text, err := json.Marshal(reply)
	if err != nil {
		t.Fatal(err)
	}
	_, kibanaList := backend.Do(t, "GET", "/api/security/role", "")

	for source, text := range map[string]string{"Elasticsearch's reply": string(text), "Kibana's list": string(kibanaList)} {
		got, err := rolefile.DecodeAll(text)
		if err != nil || len(got) != len(sent) {
			t.Fatalf("%s: got %d roles, want %d: %v", source, len(got), len(sent), err)
		}
		for name, body := range sent {
			if !model.Equivalent(got[name], bodyOf(t, body)) {
				t.Errorf("%s: %s\nis stored as %s\nand read as %v", source, body, reply[name], got[name].Raw)
			}
		}
	}
}
