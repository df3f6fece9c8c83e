resource "kibana_role" "analyst" {
  name        = "analyst"
  description = "Edits searches and dashboards in Default; reads Marketing and Sales"
  metadata    = jsonencode({ version = 1 })

  elasticsearch = {
    indices = [
      { names = ["sales-*"], privileges = ["read"], query = jsonencode({ term = { region = "emea" } }) },
    ]
  }

  kibana = [
    { spaces = ["default"], feature = { discover = ["all"], dashboard = ["all"] } },
    { spaces = ["marketing", "sales"], base = ["read"] },
  ]
}

resource "kibana_role" "marketing_viewer" {
  name        = "marketing_viewer"
  description = "Looks at Marketing's dashboards"
  metadata    = jsonencode({ version = 1 })

  kibana = [{ spaces = ["marketing"], feature = { dashboard = ["read"] } }]
}

resource "kibana_role" "space_owner" {
  name     = "space_owner"
  metadata = jsonencode({ version = 1 })

  kibana = [{ spaces = ["default"], base = ["all"] }]
}

resource "kibana_role" "operator" {
  name        = "operator"
  description = "Runs the cluster, two local and two remote indices, and the Default space"
  metadata    = jsonencode({ version = 1 })

  elasticsearch = {
    cluster        = ["all"]
    indices        = [{ names = ["index1", "index2"], privileges = ["all"] }]
    remote_cluster = [{ clusters = ["remote_cluster1"], privileges = ["monitor_enrich"] }]
    remote_indices = [{
      clusters   = ["remote_cluster1"]
      names      = ["remote_index1", "remote_index2"]
      privileges = ["all"]
    }]
  }

  kibana = [{ spaces = ["default"], base = ["all"] }]
}
