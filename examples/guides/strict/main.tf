resource "kibana_role" "team" {
  for_each = toset(["sales", "support"])

  name   = "team-${each.key}"
  kibana = [{ spaces = [each.key], base = ["read"] }]

  lifecycle {
    postcondition {
      condition     = length(self.unmanaged_privileges) == 0
      error_message = "${self.name} also grants ${join(", ", self.unmanaged_privileges)}. Apply with -replace to remove that."
    }
  }
}

data "kibana_roles" "custom" {}

locals {
  managed = [for role in kibana_role.team : role.name]
}

output "roles" {
  value = local.managed

  precondition {
    condition     = length(setsubtract(data.kibana_roles.custom.names, local.managed)) == 0
    error_message = "Not in this code: ${join(", ", setsubtract(data.kibana_roles.custom.names, local.managed))}."
  }
}
