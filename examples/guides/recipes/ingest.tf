resource "kibana_role" "log_shipper" {
  name = "log-shipper"

  elasticsearch = {
    cluster = ["monitor"]
    # create_doc adds documents, but cannot read, change or delete them.
    indices = [{ names = ["logs-*-*"], privileges = ["create_doc", "auto_configure"] }]
  }
}
