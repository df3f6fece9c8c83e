resource "kibana_role" "account_manager" {
  name = "account-manager"

  elasticsearch = {
    indices = [{
      names      = ["customers"]
      privileges = ["read"]
      # Elasticsearch fills the template in for each user.
      query          = jsonencode({ template = { source = { term = { manager = "{{_user.username}}" } } } })
      field_security = { grant = ["*"], except = ["payment.*"] }
    }]
  }
}
