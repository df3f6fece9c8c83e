package space_test

import (
	"fmt"
	"testing"
)

func TestSpacesDataSource(t *testing.T) {
	f := onEitherBackend(t)
	f.post(everythingStored)
	f.Config(`
		data "kibana_spaces" "all" {}
		output "found" {
		  value = [
		    contains(data.kibana_spaces.all.ids, "default"),
		    data.kibana_spaces.all.ids == toset(keys(data.kibana_spaces.all.spaces)),
		    data.kibana_spaces.all.spaces[%q],
		  ]
		}`, f.id).Apply().Quiet()

	want := fmt.Sprintf(`[true,true,{"color":"#AAbb00","description":"Pickers and packers",`+
		`"disabled_features":["dev_tools","ml"],"id":%[1]q,"image_url":"data:image/png;base64,AAAA","initials":"PE",`+
		`"name":"Pears","solution":"","space_id":%[1]q}]`, f.id)
	if got := f.Output("found"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
