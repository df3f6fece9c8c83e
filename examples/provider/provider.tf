terraform {
  required_providers {
    kibana = { source = "terraform.local/local/kibana" }
  }
}

# With KIBANA_ENDPOINT and KIBANA_API_KEY in the environment, the block can stay empty.
provider "kibana" {}

resource "kibana_role" "viewer" {
  name   = "sales-viewer"
  kibana = [{ spaces = ["sales"], base = ["read"] }]
}
