resource "kibana_space" "marketing" {
  space_id    = "marketing"
  name        = "Marketing"
  description = "Campaign dashboards"
  initials    = "MK"
  color       = "#d36086"

  # Hiding a feature tidies the menu. Roles decide who may use it.
  disabled_features = ["ml", "dev_tools"]
}

# With a solution, Kibana chooses the navigation and the features. This needs Kibana 8.16.
resource "kibana_space" "sandbox" {
  space_id = "sandbox"
  name     = "Sandbox"
  solution = "oblt"

  # Lets Terraform destroy the space, and every dashboard in it.
  deletion_protection = false
}
