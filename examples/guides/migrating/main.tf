moved {
  from = elasticstack_kibana_security_role.auditor
  to   = kibana_role.auditor
}

resource "kibana_role" "auditor" {
  name = "auditor"

  elasticsearch = {
    indices = [{ names = ["audit-*"], privileges = ["read"], field_security = { grant = ["event.*"] } }]
  }

  kibana = [{ spaces = ["audit"], feature = { discover = ["read"] } }]
}
