data "kibana_roles" "all" {
  include_reserved = true
}

output "roles_with_every_cluster_privilege" {
  value = [for name, role in data.kibana_roles.all.roles : name if contains(role.elasticsearch.cluster, "all")]
}
