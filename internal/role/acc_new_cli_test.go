package role_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestImportByIdentity(t *testing.T) {
	f := onEitherBackend(t)
	f.NeedVersion("1.12", "1.12")
	f.backend.PutRole(t, f.name, everything)
	f.role(pasted(t, everything), fmt.Sprintf("import {\nto = %s\nidentity = { name = %q }\n}", address, f.name)).
		Apply().Quiet().WantChanges(imported)
}

func TestQueryGeneratesConfiguration(t *testing.T) {
	f := onEitherBackend(t)
	f.NeedVersion("1.14", "")
	f.backend.PutRole(t, f.name, everything)
	f.provider(``)
	f.Write("roles.tfquery.hcl", fmt.Sprintf("list \"kibana_role\" \"ours\" {\nprovider = kibana\nconfig {\nname_regex = \"^%s$\"\n}\n}", f.name))
	if found := f.Run("query", "-no-color", "-generate-config-out=generated.tf").OK(); !strings.Contains(found.Stdout, f.name) {
		t.Fatalf("the query did not find the role: %s", found)
	}
	f.Apply().OK()
	f.Plan().WantChanges(nil)
	if len(f.State()) != 1 {
		t.Errorf("want one imported role, got %v", f.State())
	}
	f.wantOnServer(everything)
}
