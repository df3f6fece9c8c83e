package role

// These let the external tests reach the pure steps of the resource.
var (
	ModelOf    = modelOf
	Body       = Model.body
	Refreshed  = refreshed
	DecodeRole = decodeRole
)

// Plan gives the planned state, and whether it takes a write.
func Plan(code, prior Model) (Model, bool) {
	c := planChange(code, prior)
	return c.planned, c.writes
}

var ClusterPrivileges, IndexPrivileges = clusterPrivileges.names, indexPrivileges.names
