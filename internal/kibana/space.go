package kibana

import "regexp"

// SpaceIDPattern matches the id of a space.
var SpaceIDPattern = regexp.MustCompile(`^[a-z0-9_-]+$`)
