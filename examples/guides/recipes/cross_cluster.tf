resource "kibana_role" "global_search" {
  name = "global-search"

  elasticsearch = {
    remote_indices = [{ clusters = ["eu-*", "us-*"], names = ["logs-*"], privileges = ["read", "read_cross_cluster"] }]
    # Lets ES|QL use the remote clusters' enrich policies.
    remote_cluster = [{ clusters = ["eu-*", "us-*"], privileges = ["monitor_enrich"] }]
  }
}
