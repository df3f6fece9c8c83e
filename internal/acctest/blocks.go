package acctest

import (
	"fmt"

	"terraform-provider-kibana/internal/provider"
)

// RequiredProviders is the block that names the provider's source.
const RequiredProviders = `terraform {
  required_providers {
    kibana = { source = "` + provider.Address + `" }
  }
}
`

// Late defines local.late, whose members are unknown until the apply of each new round.
func Late(round int, members string) string {
	return fmt.Sprintf(`
		resource "terraform_data" "late" {
		  input            = { %s }
		  triggers_replace = %d
		}
		locals { late = terraform_data.late.output }
		`, members, round)
}
