variable "kibana_url" { type = string }

# The password comes from KIBANA_PASSWORD.
provider "kibana" {
  endpoint = var.kibana_url
  username = "terraform"
  ca_cert  = "${path.module}/ca.pem"
}
