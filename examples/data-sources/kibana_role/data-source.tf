data "kibana_role" "viewer" {
  name = "viewer"
}

output "viewer_indices" {
  value = flatten([for entry in data.kibana_role.viewer.elasticsearch.indices : entry.names])
}
