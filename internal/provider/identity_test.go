package provider_test

import (
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-kibana/internal/provider"
)

func TestImportByNullIdentityNamesTheCause(t *testing.T) {
	t.Parallel()
	for resource, c := range map[string]struct{ identity, want string }{
		"kibana_role":  {`{"name": null}`, "Invalid role name"},
		"kibana_space": {`{"space_id": null}`, "Invalid space id"},
	} {
		got, err := provider.NewServer("test", true).ImportResourceState(t.Context(), &tfprotov6.ImportResourceStateRequest{
			TypeName: resource,
			Identity: &tfprotov6.ResourceIdentityData{IdentityData: &tfprotov6.DynamicValue{JSON: []byte(c.identity)}},
		})
		if err != nil || len(got.Diagnostics) == 0 {
			t.Fatalf("%s: got %v and %v", resource, got, err)
		}
		for _, diagnostic := range got.Diagnostics {
			if strings.Contains(diagnostic.Summary, "Conversion") {
				t.Errorf("%s: got %v", resource, diagnostic)
			}
		}
		if first := got.Diagnostics[0]; !strings.HasPrefix(first.Summary, c.want) {
			t.Errorf("%s: got %v, want %q first", resource, first, c.want)
		}
	}
}
