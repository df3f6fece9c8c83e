resource "kibana_role" "from_file" {
  for_each = provider::kibana::decode_roles({
    for file in fileset(path.module, "roles/**/*.{json,yaml,yml,txt}") : file => filebase64("${path.module}/${file}")
    if !strcontains(file, "/.")
  })

  name          = each.key
  description   = each.value.description
  metadata      = each.value.metadata
  elasticsearch = each.value.elasticsearch
  kibana        = each.value.kibana
}
