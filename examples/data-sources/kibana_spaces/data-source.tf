data "kibana_spaces" "all" {}

# A viewer role for each space, whoever made it.
resource "kibana_role" "space_viewer" {
  for_each = data.kibana_spaces.all.ids

  name   = "${each.key}-viewer"
  kibana = [{ spaces = [each.key], base = ["read"] }]
}

output "space_names" {
  value = { for id, space in data.kibana_spaces.all.spaces : id => space.name }
}
