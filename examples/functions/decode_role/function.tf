locals {
  # An object written in HCL gets the same check of its keys as a file does.
  support = provider::kibana::decode_role({
    elasticsearch = {
      indices = [{ names = ["tickets-*"], privileges = ["read"], query = { term = { queue = "public" } } }]
    }
    kibana = [{ spaces = ["support"], base = ["read"] }]
  })
}

resource "kibana_role" "support" {
  name          = "support"
  elasticsearch = local.support.elasticsearch
  kibana        = local.support.kibana
}
