resource "kibana_role" "full" {
  name        = "full"
  description = "Sets every attribute"
  metadata    = "{ \"version\": 1.0 }"

  elasticsearch = {
    cluster = ["monitor"]
    run_as  = ["robot"]
    indices = [
      {
        names          = ["sales-*"]
        privileges     = ["read"]
        query          = sensitive(jsonencode({ term = { region = "emea" } }))
        field_security = { grant = ["*"], except = ["customer.email"] }
      },
      { names = [".tasks"], privileges = ["read"], field_security = { grant = [], except = null }, allow_restricted_indices = true },
    ]
    remote_indices = [{ clusters = ["eu"], names = ["logs-*"], privileges = ["read"], query = jsonencode({ match_all = {} }) }]
    remote_cluster = [{ clusters = ["eu"], privileges = ["monitor_enrich"] }]
  }

  kibana = [
    { spaces = [kibana_space.full.space_id], feature = { discover = ["all"], ml = [] } },
    { spaces = ["*"], base = ["read"] },
  ]
}

resource "kibana_role" "bare" {
  name = "a b/c"
}

resource "kibana_space" "full" {
  space_id    = "full"
  name        = "Full"
  description = "Sets every attribute"
  initials    = "FU"
  color       = "#00bfb3"
  image_url   = "data:image/png;base64,AAAA"
  solution    = "classic"
  # The server rewrites this deprecated id, so an empty plan needs the private state too.
  disabled_features   = ["discover", "ml"]
  deletion_protection = false
}

resource "kibana_space" "bare" {
  space_id = "bare"
  name     = "Bare"
}
