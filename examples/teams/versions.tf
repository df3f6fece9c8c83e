terraform {
  required_version = ">= 1.5"

  required_providers {
    kibana = { source = "terraform.local/local/kibana" }
  }
}
