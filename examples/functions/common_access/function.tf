locals {
  payroll = { indices = [{ names = ["payroll-*"], privileges = ["read"] }] }
}

resource "kibana_role" "support" {
  name = "support"
  elasticsearch = {
    indices = [{ names = ["logs-*"], privileges = ["read"] }]
  }

  lifecycle {
    postcondition {
      condition     = length(provider::kibana::common_access(self, local.payroll)) == 0
      error_message = "Support must not read payroll: ${join("; ", provider::kibana::common_access(self, local.payroll))}"
    }
  }
}
