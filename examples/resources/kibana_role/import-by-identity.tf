import {
  to       = kibana_role.analyst
  identity = { name = "analyst" }
}
