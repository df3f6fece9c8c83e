resource "kibana_role" "from_file" {
  for_each = provider::kibana::decode_roles({
    for file in fileset(path.module, "roles/**") : file => filebase64("${path.module}/${file}")
    # Hidden files and folders, and backups such as a.json.1, a.bak and a.yml~, are no roles.
    if !can(regex("/[.]|[.](json|ya?ml|txt)[.]\\w+$|[.](bak|old|orig)$|~$", file))
  })

  name          = each.key
  description   = each.value.description
  metadata      = each.value.metadata
  elasticsearch = each.value.elasticsearch
  kibana        = each.value.kibana
}
