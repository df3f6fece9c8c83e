terraform {
  required_providers {
    kibana = { source = "terraform.local/local/kibana" }
  }
}

resource "kibana_role" "analyst" {
  name = "analyst"
  elasticsearch = {
    indices = [
      { names = ["sales-*"], privileges = ["read", "view_index_metadata"] },
    ]
  }
  kibana = [{ spaces = ["default"], feature = { dashboard = ["read"] } }]
}
