package space_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/text/hcltext"
)

func TestAccValidateNeedsNoServer(t *testing.T) {
	t.Parallel()
	acctest.NewWorkspace(t, nil).
		Config(spaceBlock("Pears", hiding(`"ml", null`)+`solution = "es"`)).Validate().
		WantError("Invalid space id", `"Pears"`).
		WantError("Null element", "disabled_features").
		WantError("Solution overrules disabled_features", `solution = "classic"`)
}

func TestAccWhatTheServerLacks(t *testing.T) {
	const tooOld, serverless = "Kibana is too old for this space", "Not available on Serverless"
	f := onSimulator(t, kibanasim.Config{Version: "8.15.3"})
	become := func(cfg kibanasim.Config) func() {
		return func() { f.backend.Sim.Reconfigure(func(old *kibanasim.Config) { *old = cfg }) }
	}
	config := f.code(hiding(`"ml"`) + `solution = "classic"`)
	f.run(
		resource.TestStep{Config: config, ExpectError: acctest.ErrorWith(tooOld, "8.16", "8.15.3")},
		resource.TestStep{PreConfig: become(kibanasim.Config{Serverless: true}), Config: config, ExpectError: acctest.ErrorWith(serverless, "solution:")},
		resource.TestStep{Config: config, ExpectError: acctest.ErrorWith(serverless, "disabled_features:")},
		resource.TestStep{
			PreConfig: become(kibanasim.Config{Version: "8.15.3", HideVersion: true}),
			Config:    config, ExpectError: acctest.ApplyErrorWith(tooOld, "Could not create", "8.16"),
		},
		resource.TestStep{PreConfig: become(kibanasim.Config{Version: "8.16.0"}), Config: config, PlanOnly: true, ExpectNonEmptyPlan: true},
	)
}

func TestAccCreateLeavesAnExistingSpaceAlone(t *testing.T) {
	f := onEitherBackend(t)
	f.post(`"name": "Pears"`)
	importLine := "id = " + hcltext.Quote(f.id)
	f.space(named).Plan().WantWarning("Space already exists", "import {", importLine)
	f.space(everything).Apply().WantError("Space already exists", "import {", importLine)
	f.wantOnServer(`"name": "Pears"`)
	f.wantInState(false)
}

func TestAccReplacementIsNotTakenID(t *testing.T) {
	f := onEitherBackend(t)
	f.space(named + unprotected).Apply().Quiet()
	f.Run("taint", address).OK()
	f.Apply().Quiet().WantChanges(acctest.Changes{address: "replace"})
	f.wantOnServer(`"name": "Pears"`)

	f.id = f.backend.UniqueSpaceID(t)
	f.post(`"name": "Theirs"`)
	f.space(named).Plan().WantWarning("Space already exists", f.id)
}

func TestAccResourcesThatShareAnID(t *testing.T) {
	f := onEitherBackend(t)
	block := func(label, id string) string {
		return fmt.Sprintf("resource \"kibana_space\" %q {\nspace_id = %q\n%s\n}\n", label, id, named+unprotected)
	}
	f.Config(block("old", f.id)).Apply().Quiet()
	f.Plan("-replace=kibana_space.old").Quiet()
	f.Config(block("old", f.id)+block("new", f.id)).Plan().WantWarning("Two resources manage one object", f.id)
	f.Config(block("new", f.id)).Plan().WantWarning("Plan deletes and creates one object", "moved block")
	f.Config(block("new", f.id)+fmt.Sprintf("import {\nto = kibana_space.new\nid = %q\n}", f.id)).Apply().
		WantError("Plan deletes an object that another resource keeps", "moved block")
	f.wantOnServer(`"name": "Pears"`)
}

func TestAccRenamedDefaultSpaceClashesWithNothing(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	const config = "resource \"kibana_space\" %q {\nspace_id = \"default\"\nname = \"Default\"\n}\n"
	f.Config(config, "old").Apply().Quiet()
	if result := f.Config(config, "new").Apply().WantWarning("Default space is only forgotten"); strings.Contains(result.String(), "Plan deletes") {
		t.Errorf("false alarm: %s", result)
	}
}

func TestAccHiddenFeatureThatTheServerLostAllowsAReplacement(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.space(hiding(`"canvas"`) + unprotected).Apply().Quiet()
	f.backend.Sim.RemoveFeature("canvas")
	f.Apply("-replace=" + address).WantChanges(acctest.Changes{address: "replace"}).WantWarning("Unknown Kibana feature")
	f.wantInState(true)
}
