resource "kibana_role" "analyst" {
  name        = "analyst"
  description = "Reads sales data"
  metadata    = jsonencode({ version = 1 })

  elasticsearch = {
    cluster = ["monitor"]
    indices = [{
      names          = ["sales-*"]
      privileges     = ["read"]
      query          = jsonencode({ term = { region = "emea" } })
      field_security = { grant = ["*"], except = ["customer.email"] }
    }]
  }

  kibana = [
    { spaces = ["default"], feature = { discover = ["all"], dashboard = ["all"] } },
    { spaces = ["marketing", "sales"], base = ["read"] },
  ]
}
