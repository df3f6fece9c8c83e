package space_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-kibana/internal/dev/acctest"
)

// round is what happens to one space in one step.
type round struct {
	// drift is the members that are written behind the provider's back first, or deleted.
	drift string
	code  string
	// action is what the plan must do. With "import", the code gets an import block.
	action string
	// stored, if given, is the members that the server must then have.
	stored string
	// sent, if given, is the only write that the simulator may get.
	sent string
}

const deleted = "deleted"

// histories gives the rounds of each space. They share their steps, since a step costs seven commands.
func histories(backend *acctest.Backend) map[string][]round {
	const (
		nulls   = "description = null\ninitials = null\ncolor = null\nimage_url = null\nsolution = null\ndisabled_features = null"
		empties = "description = \"\"\ninitials = \"\"\ncolor = \"\"\nimage_url = \"\"\nsolution = \"\"\ndisabled_features = []"
		plain   = `"name": "Pears"`
	)
	created := round{code: named, action: "create"}
	all := map[string][]round{
		"empty_values_are_one_state": {
			{code: named + empties, action: "create", stored: plain},
			{code: named + nulls},
			{drift: plain + `, "description": "", "initials": "", "imageUrl": "", "color": "#112233"`, code: named},
		},
		"empty_values_match_a_cleared_space": {
			created,
			{drift: plain + `, "description": "", "initials": "", "imageUrl": "", "color": "#112233"`, code: named + empties},
		},
		"drift_is_fixed": {
			created,
			{drift: everythingStored, code: named, action: "update", stored: plain + `, "color": "#AAbb00"`},
			{drift: deleted, code: named, action: "create", stored: plain},
		},
		"ignored_changes_survive_an_update": {
			created,
			{drift: everythingStored, code: named + "lifecycle { ignore_changes = all }"},
			{
				code: "name = \"Plums\"\nlifecycle { ignore_changes = [description, disabled_features] }", action: "update",
				stored: `"name": "Plums", "description": "Pickers and packers", "color": "#AAbb00", "disabledFeatures": ["ml", "dev_tools"]`,
			},
		},
	}
	if backend.Has("8.16") {
		classic, isClassic := hiding(`"ml"`)+`solution = "classic"`, plain+`, "solution": "classic", "disabledFeatures": ["ml"]`
		all["solution"] = []round{
			{code: named + `solution = "oblt"`, action: "create", stored: plain + `, "solution": "oblt"`},
			{code: classic, action: "update", stored: isClassic},
			{drift: plain + `, "solution": "es"`, code: classic, action: "update", stored: isClassic},
		}
	}
	if backend.Sim != nil {
		all["trimmed_name"] = []round{{code: `name = " Pears "`, action: "create", stored: plain}}
		all["trimmed_name_imported"] = []round{{drift: plain, code: `name = " Pears "`, action: "import"}}
		all["computed_features_are_never_sent_back"] = []round{
			{drift: plain + `, "solution": "security"`, code: named, action: "import"},
			{
				code: "name = \"Plums\"\nlifecycle { ignore_changes = [disabled_features] }", action: "update",
				stored: `"name": "Plums", "solution": "security"`, sent: `PUT {"id":"ID","name":"Plums"}`,
			},
		}
	}
	return all
}

func TestAccChangesInCodeAndByHand(t *testing.T) {
	f := onEitherBackend(t)
	all, spaces := histories(f.backend), map[string]*fixture{}
	for label := range all {
		spaces[label] = &fixture{backend: f.backend, id: f.backend.UniqueSpaceID(t), t: t}
	}

	var steps []resource.TestStep
	for i := range 3 {
		config, want, rounds := "", acctest.Changes{}, map[string]round{}
		for label, history := range all {
			// A space whose history has ended keeps its code, and must not change.
			r, to := round{code: history[len(history)-1].code}, "kibana_space."+label
			if i < len(history) {
				r = history[i]
			}
			rounds[label] = r
			config += fmt.Sprintf("resource \"kibana_space\" %q {\nspace_id = %q\n%s\n}\n", label, spaces[label].id, r.code)
			if r.action != "" {
				want[to] = r.action
			}
			if r.action == "import" {
				config += acctest.ImportBlock(to, spaces[label].id)
			}
		}
		steps = append(steps, resource.TestStep{
			Config: config, ConfigPlanChecks: want.Planned(),
			PreConfig: func() {
				for label, r := range rounds {
					r.prepare(spaces[label])
				}
				if f.backend.Sim != nil {
					f.backend.Sim.ClearRequests()
				}
			},
			PostApplyFunc: func() {
				for label, r := range rounds {
					t.Run(fmt.Sprint(label, " ", i+1), func(t *testing.T) { r.check(t, f.backend, spaces[label].id) })
				}
			},
		})
	}
	f.run(steps...)
}

func (r round) prepare(space *fixture) {
	switch {
	case r.drift == deleted:
		space.backend.DeleteSpace(space.t, space.id)
	case r.action == "import":
		space.post(r.drift)
	case r.drift != "":
		space.put(r.drift)
	}
}

func (r round) check(t *testing.T, backend *acctest.Backend, id string) {
	t.Helper()
	if r.stored != "" {
		wantOnServer(t, backend, id, r.stored)
	}
	if backend.Sim == nil {
		return
	}
	sent := ""
	for _, request := range backend.Sim.Requests() {
		if request.Method != http.MethodGet && strings.Contains(request.Path+string(request.Body), id) {
			sent += request.Method + " " + strings.ReplaceAll(string(request.Body), id, "ID")
		}
	}
	if writes := r.action == "create" || r.action == "update"; writes != (sent != "") || r.sent != "" && sent != r.sent {
		t.Errorf("for the action %q, got the writes %q, want %q", r.action, sent, r.sent)
	}
}
