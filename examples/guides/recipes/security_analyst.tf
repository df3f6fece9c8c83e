resource "kibana_role" "security_analyst" {
  name = "security-analyst"

  elasticsearch = {
    indices = [
      { names = ["logs-endpoint.*"], privileges = ["read", "view_index_metadata"] },
      {
        names      = [".alerts-security.alerts-soc", ".internal.alerts-security.alerts-soc-*", ".lists-soc", ".items-soc"]
        privileges = ["read", "write", "maintenance", "view_index_metadata"]
      },
    ]
  }

  kibana = [{ spaces = ["soc"], feature = { siem = ["read"] } }]
}
