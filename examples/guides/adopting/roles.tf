resource "kibana_role" "sales_viewers" {
  name = "sales_viewers"

  elasticsearch = {
    indices = [
      {
        names      = ["sales-*"]
        privileges = ["read"]
        query      = jsonencode({ term = { region = "emea" } })
      },
    ]
  }

  kibana = [{ spaces = ["sales"], base = ["read"] }]
}

import {
  to = kibana_role.sales_viewers
  id = "sales_viewers"
}
