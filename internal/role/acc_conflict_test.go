package role_test

import (
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
)

func TestAccDestroyWithADroppedSecondAddress(t *testing.T) {
	f := onEitherBackend(t)
	f.role(``).Apply().Quiet()
	f.role(``, roleBlock("duplicate", f.name, ``)).Run("import", "kibana_role.duplicate", f.name).OK()
	f.role(``).Plan().WantWarning(pulledOut, "state rm")
	f.Apply("-destroy").Quiet().WantChanges(acctest.Changes{address: "delete", "kibana_role.duplicate": "delete"})
	if _, found := f.backend.GetRole(t, f.name); found {
		t.Error("the role outlived the destroy")
	}
}

func TestAccRoleDeletedByHandThenDeclaredTwice(t *testing.T) {
	f := onEitherBackend(t)
	f.role(``).Apply().Quiet()
	f.role(`metadata = jsonencode({ updated = true })`).Apply().Quiet()
	f.backend.DeleteRole(t, f.name)
	f.role(``, roleBlock("duplicate", f.name, ``)).Plan().WantWarning(shared, f.name)
}
