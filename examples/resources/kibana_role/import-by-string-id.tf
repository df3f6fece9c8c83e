import {
  to = kibana_role.analyst
  id = "analyst"
}
