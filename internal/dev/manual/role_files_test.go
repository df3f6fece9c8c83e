package manual

import (
	"slices"
	"strings"
)

// The recipe must read every file that people put in the folder, and say which one is wrong.
var _ = runWith("guides/role-files", func(e example) {
	e.Write("roles/.gitkeep", "")
	e.Write("roles/a.json.bak", `{"cluster": ["all"]}`)
	e.Write("roles/.old/b.json", `{"cluster": ["all"]}`)
	e.Write("roles/c.yml~", `{"cluster": ["all"]}`)
	e.Write("roles/commented.jsonc", "// Nothing yet.\n{}")
	e.Write("roles/team/short.yml", "kibana: [{spaces: [a], base: [read]}]")
	e.Write("roles/renamed.yaml", "name: other\ncluster: [monitor]")
	e.Write("roles/powershell.json", "\xff\xfe"+strings.Join(strings.Split(`{"cluster": ["monitor"]}`, ""), "\x00")+"\x00")
	e.Write("roles/notepad.yaml", "description: Zo\xeb\r\n")
	e.Converge()
	want := []string{"commented", "emea-sales", "log-shipper", "notepad", "on-call", "other", "powershell", "short", "status-page"}
	if got := e.backend.Sim.RoleNames(); !slices.Equal(got, want) {
		e.t.Errorf("got the roles %q, want %q", got, want)
	}
	if role, _ := e.backend.GetRole(e.t, "notepad"); !strings.Contains(string(role), `"Zoë"`) {
		e.t.Errorf("got %s", role)
	}

	e.Write("roles/on-call.yaml", "kibana: [{base: [all]}]")
	e.Write("roles/emea-sales.yaml", strings.Replace(e.files["roles/emea-sales.yaml"], "query", "querry", 1))
	e.Plan().WantError("Invalid function argument",
		`file "roles/emea-sales.yaml", role "emea-sales": elasticsearch.indices[0].querry is an unknown key. Did you mean "query"?`,
		`file "roles/on-call.yaml", role "on-call": another role has this name (file "roles/on-call.json")`)
})
