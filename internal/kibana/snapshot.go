package kibana

import (
	"context"
	"sync"
	"sync/atomic"
)

// singleReads is how many roles are read one by one before the list is worth its cost, which grows with the server.
// Terraform starts ten reads at once, so the list is asked for beside the others, and not after them.
const singleReads = 9

// snapshot is the role list, read at most once.
type snapshot struct {
	client *Client
	reads  atomic.Int64
	load   sync.Once
	byName map[string]StoredRole
}

// roles counts a read, and returns the list by name, or nil if the caller should make its own request.
func (s *snapshot) roles(ctx context.Context) map[string]StoredRole {
	if s.reads.Add(1) <= singleReads {
		return nil
	}
	s.load.Do(func() {
		// Whatever is wrong, single reads either work or report it better.
		roles, err := s.client.listRoles(ctx, once)
		if err != nil {
			return
		}
		s.byName = make(map[string]StoredRole, len(roles))
		for _, role := range roles {
			s.byName[role.Name] = role
		}
	})
	return s.byName
}
