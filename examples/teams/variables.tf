variable "teams" {
  description = "The teams, by the id of their space. Both roles of a team may read its indices."
  type = map(object({
    name              = string
    indices           = set(string)
    description       = optional(string)
    color             = optional(string)
    disabled_features = optional(set(string))
    # To remove a team, apply false first. Its dashboards go with its space.
    deletion_protection = optional(bool)
  }))
}
