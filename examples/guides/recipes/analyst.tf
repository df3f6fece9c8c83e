resource "kibana_role" "sales_analyst" {
  name = "sales-analyst"

  elasticsearch = {
    indices = [{ names = ["sales-*"], privileges = ["read", "view_index_metadata"] }]
  }

  kibana = [
    { spaces = ["sales"], feature = { discover = ["all"], dashboard = ["all"], visualize = ["all"] } },
    # The minimal_ form leaves out the sub-features, so that they can be chosen one by one.
    { spaces = ["finance"], feature = { dashboard = ["minimal_read", "url_create"] } },
  ]
}
