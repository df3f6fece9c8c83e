package manual

import (
	"slices"
	"strings"
)

// edit writes the example's main.tf with one part replaced.
func (e example) edit(part, with string) {
	if !strings.Contains(e.files["main.tf"], part) {
		e.t.Fatalf("the example lacks %s", part)
	}
	e.Config(strings.Replace(e.files["main.tf"], part, with, 1))
}

func (e example) wantRoles(want ...string) {
	if got := slices.Sorted(slices.Values(e.backend.Sim.RoleNames())); !slices.Equal(got, want) {
		e.t.Errorf("the server has the roles %q, want %q", got, want)
	}
}
