resource "kibana_role" "terraform" {
  name          = "terraform"
  elasticsearch = { cluster = ["manage_security"] }
}
