list "kibana_role" "teams" {
  provider = kibana

  config {
    name_regex = "^team-"
  }
}
