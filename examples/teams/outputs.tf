output "roles" {
  description = "The names of each team's roles, to give to users or to use in role mappings."
  value = {
    for id in keys(var.teams) : id => {
      editor = kibana_role.editor[id].name
      viewer = kibana_role.viewer[id].name
    }
  }
}
