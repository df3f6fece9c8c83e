package preflight

import (
	"sync"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/role/model"
)

// Held remembers what roles in the state grant, by name. Terraform plans the second half of a replacement with no state,
// at apply after the delete, where access that the role had must not count as new. A nil *Held remembers nothing.
type Held struct {
	mu     sync.Mutex
	byName map[string]access.Role
}

// Remember notes a role in the state, in case it is being replaced.
func (h *Held) Remember(role model.Role) {
	if h == nil || role.IsNameOnly() {
		return
	}
	granted := role.Access()
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byName == nil {
		h.byName = map[string]access.Role{}
	}
	h.byName[role.Name()] = granted
}

func (h *Held) of(name string) (role access.Role, found bool) {
	if h == nil {
		return role, false
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	role, found = h.byName[name]
	return role, found
}
