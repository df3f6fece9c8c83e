data "kibana_features" "all" {}

output "dashboard_privileges" {
  value = { for id, privileges in data.kibana_features.all.privileges : id => privileges if startswith(id, "dashboard") }
}
