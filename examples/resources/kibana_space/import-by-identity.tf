import {
  to       = kibana_space.marketing
  identity = { space_id = "marketing" }
}
