package role_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

func (f *fixture) wantRoles(want ...string) {
	f.t.Helper()
	if got := slices.Sorted(slices.Values(f.backend.Sim.RoleNames())); !slices.Equal(got, want) {
		f.t.Errorf("the server has the roles %q, want %q", got, want)
	}
}

func TestAccRenameOntoATakenNameLosesNothing(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	before := roleBlock("one", "a", ``) + roleBlock("two", "b", ``) + roleBlock("three", "c", ``) + roleBlock("stays", "d", ``)
	f.Config(before).Apply().Quiet()
	f.backend.PutRole(t, "taken", `{}`)

	f.Config(strings.Replace(before, `"a"`, `"taken"`, 1))
	f.Apply().WantError("Role already exists", `Role "a" was not renamed`, "import")
	f.wantRoles("a", "b", "c", "d", "taken")
	f.Config(before).Plan().Quiet().WantChanges(nil)

	// The second waits for a name that the first cannot give up, and the third wants that of a role which stays.
	f.Config(roleBlock("one", "taken", ``) + roleBlock("two", "a", ``) + roleBlock("three", "d", ``) + roleBlock("stays", "d", ``))
	f.Apply().WantError("Role already exists", `Role "b" was not renamed`, "untaint")
	f.wantRoles("a", "b", "c", "d", "taken")
	for label, name := range map[string]string{"one": "a", "two": "b", "three": "c"} {
		if got := f.State()["kibana_role."+label]["name"]; got != name {
			t.Errorf("the state has the role %v for %s", got, label)
		}
	}
	f.Config(before).Converge()
}

func TestAccRenameOntoANameThatThePlanFrees(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.Config(roleBlock("one", "a", ``) + roleBlock("two", "b", ``) + roleBlock("three", "c", ``)).Apply().Quiet()

	f.Config(roleBlock("one", "b", ``) + roleBlock("two", "a", ``) + roleBlock("three", "c", ``)).Apply().OK()
	f.Config(roleBlock("one", "a", ``) + roleBlock("two", "c", ``) + roleBlock("three", "d", ``)).Apply().OK()
	f.wantRoles("a", "c", "d")
	f.Config(roleBlock("one", "c", ``) + roleBlock("three", "d", ``)).Apply().OK()
	f.wantRoles("c", "d")

	// Terraform deletes the dependent first, so its new name is freed only after it has waited.
	const after = "depends_on = [kibana_role.three]"
	f.Config(roleBlock("one", "c", after) + roleBlock("three", "d", ``)).Apply().OK()
	f.Config(roleBlock("one", "d", after) + roleBlock("three", "e", ``)).Apply().OK()
	f.wantRoles("d", "e")
}

func TestAccRenamesThatOutnumberTerraformsWorkers(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	const roles = "resource \"kibana_role\" \"all\" {\ncount = 6\nname = \"n${%s}\"\n}"
	f.Config(roles, "count.index").Apply().Quiet()
	f.Config(roles, "(count.index + 1) % 6").Apply("-parallelism=2").OK()
	f.Config(roles, "(count.index + 1) % 6 + 1").Apply("-parallelism=2").OK()
	f.wantRoles("n1", "n2", "n3", "n4", "n5", "n6")
}

func TestAccSwapThatIsStoppedOnOneSideLosesNothing(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	const grants = `elasticsearch = { cluster = ["monitor"] }`
	f.Config(roleBlock("one", "a", grants) + roleBlock("two", "b", grants)).Apply().Quiet()
	f.backend.PutRole(t, "b", `{}`)
	f.Config(roleBlock("one", "b", grants) + roleBlock("two", "a", grants)).Apply("-refresh=false").WantError("Role changed since the plan")
	f.wantRoles("a", "b")
}

func TestAccTwoRenamesOntoOneNameLoseNothing(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.Config(roleBlock("one", "a", ``) + roleBlock("two", "b", ``)).Apply().Quiet()
	f.Config(roleBlock("one", "c", ``)+roleBlock("two", "c", ``)).Apply().WantError("Role already exists", "also renames")
	if left := f.backend.Sim.RoleNames(); len(left) != 2 {
		t.Errorf("the server has the roles %q", left)
	}
}

func TestAccRetriedWriteIsCheckedAgain(t *testing.T) {
	for method, args := range map[string][]string{http.MethodPut: nil, http.MethodDelete: {"-replace=" + address}} {
		t.Run(method, func(t *testing.T) {
			f := onSimulator(t, kibanasim.Config{})
			f.role(`elasticsearch = { cluster = ["monitor", "manage_ilm"] }`).Apply().Quiet()
			const revoked = `{"elasticsearch": {"cluster": ["monitor"]}}`
			revokeAndFail := func(w http.ResponseWriter, r *http.Request, kibana http.Handler) {
				f.backend.PutRole(t, f.name, revoked)
				kibanasim.NotReady("1")(w, r, kibana)
			}
			f.backend.Sim.Inject(kibanasim.Fault{Match: kibanasim.On(method, f.name), Times: 1, Do: revokeAndFail})

			f.role(`elasticsearch = { cluster = ["monitor", "manage_ilm", "manage_slm"] }`)
			f.Apply(args...).WantError("Role changed since the plan", "manage_ilm")
			f.wantOnServer(revoked)
		})
	}
}

func TestAccReplacementSurvivesTheLostReplyToItsDelete(t *testing.T) {
	f := onSimulator(t, kibanasim.Config{})
	f.role(`elasticsearch = { cluster = ["monitor"] }`).Apply().Quiet()
	f.backend.Sim.Inject(kibanasim.Fault{Match: kibanasim.On(http.MethodDelete, f.name), Times: 1, Do: kibanasim.LoseReply()})
	f.Apply("-replace=" + address).Quiet()
	f.wantOnServer(`{"elasticsearch": {"cluster": ["monitor"]}}`)
}
