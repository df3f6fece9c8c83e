locals {
  folder = "${path.module}/roles"
  roles = merge(
    {
      for name in fileset(local.folder, "*.json") :
      trimsuffix(name, ".json") => provider::kibana::decode_role(file("${local.folder}/${name}"))
    },
    {
      for name in fileset(local.folder, "*.yaml") :
      trimsuffix(name, ".yaml") => provider::kibana::decode_role(yamldecode(file("${local.folder}/${name}")))
    },
  )
}

resource "kibana_role" "from_file" {
  for_each = local.roles

  name          = each.key
  description   = each.value.description
  metadata      = each.value.metadata
  elasticsearch = each.value.elasticsearch
  kibana        = each.value.kibana
}
