terraform import kibana_role.analyst analyst
