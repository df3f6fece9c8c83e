variable "kibana_url" { type = string }

variable "kibana_api_key" {
  type      = string
  sensitive = true
}

provider "kibana" {
  endpoint = var.kibana_url
  api_key  = var.kibana_api_key
}
