package kibana

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// RoleStore is one run's view of the roles. It coalesces reads, serialises writes to a name, and remembers which
// names it has seen, which decides whether a create whose reply was lost may claim the role.
type RoleStore struct {
	client   *Client
	snapshot *snapshot

	mu    sync.Mutex
	names map[string]*nameRecord
}

// nameRecord is what the run knows of a name. Its lock is held across each request, so a read never overlaps a write.
type nameRecord struct {
	sync.Mutex
	// existed is set once the name has been seen to be taken, until this run deletes the role.
	existed   bool
	refreshed bool
	// written is set once the snapshot may be out of date for this name.
	written bool
}

// NewRoleStore makes a store, without any request.
func NewRoleStore(client *Client) *RoleStore {
	return &RoleStore{client: client, snapshot: newSnapshot(client), names: map[string]*nameRecord{}}
}

// lock returns the name's record, locked.
func (s *RoleStore) lock(name string) *nameRecord {
	s.mu.Lock()
	record, ok := s.names[name]
	if !ok {
		record = &nameRecord{}
		s.names[name] = record
	}
	s.mu.Unlock()
	record.Lock()
	return record
}

// Refresh reads a role that is in the state. It reports one missing only on that role's own 404.
func (s *RoleStore) Refresh(ctx context.Context, name string) (role StoredRole, found bool, err error) {
	record := s.lock(name)
	defer record.Unlock()
	role, found = s.listed(ctx, record)[name]
	if !found {
		role, found, err = s.get(ctx, name)
	}
	record.existed = record.existed || found
	record.refreshed = record.refreshed || found
	return role, found, err
}

// Rival looks for a role that has the name of one about to be created. A role that this run refreshed is none: it is
// the one being replaced.
func (s *RoleStore) Rival(ctx context.Context, name string) (role StoredRole, found bool, err error) {
	record := s.lock(name)
	defer record.Unlock()
	if record.refreshed {
		return StoredRole{}, false, nil
	}
	if listed := s.listed(ctx, record); listed != nil {
		role, found = listed[name]
	} else {
		role, found, err = s.get(ctx, name)
	}
	record.existed = record.existed || found
	return role, found, err
}

func (s *RoleStore) listed(ctx context.Context, record *nameRecord) map[string]StoredRole {
	if record.written {
		return nil
	}
	return s.snapshot.roles(ctx)
}

func (s *RoleStore) get(ctx context.Context, name string) (StoredRole, bool, error) {
	role, err := s.client.GetRole(ctx, name)
	if IsKind(err, Missing) {
		return StoredRole{}, false, nil
	}
	return role, err == nil, err
}

// Create writes a role whose name must be free. If an attempt got no clear answer and the name was not known to be
// taken, the role now there counts as created if isOurs says so.
func (s *RoleStore) Create(ctx context.Context, name string, role Role, isOurs func(StoredRole) bool) error {
	record := s.lock(name)
	defer record.Unlock()
	record.written = true

	err := s.putNew(ctx, name, role)
	if failure, ok := errors.AsType[*Error](err); ok && failure.InDoubt && !record.existed {
		stored, found, readErr := s.get(ctx, name)
		switch {
		case found && isOurs(stored):
			err = nil
		case readErr == nil:
			failure.InDoubt = false
		}
	}
	record.existed = record.existed || err == nil || IsKind(err, Exists)
	return err
}

func (s *RoleStore) putNew(ctx context.Context, name string, role Role) error {
	err := s.client.PutRole(ctx, name, role, true)
	if !IsKind(err, Exists) || !IsJavaScriptProperty(name) {
		return err
	}
	// createOnly always finds such a name taken, so we make its check ourselves.
	if _, found, readErr := s.get(ctx, name); found || readErr != nil {
		return errors.Join(readErr, err)
	}
	return s.client.PutRole(ctx, name, role, false)
}

// Update replaces a role.
func (s *RoleStore) Update(ctx context.Context, name string, role Role) error {
	record := s.lock(name)
	defer record.Unlock()
	record.written, record.existed = true, true
	return s.client.PutRole(ctx, name, role, false)
}

// Delete deletes a role. One that is already gone is no error.
func (s *RoleStore) Delete(ctx context.Context, name string) error {
	record := s.lock(name)
	defer record.Unlock()
	err := s.client.DeleteRole(ctx, name)
	record.written, record.existed = true, err != nil
	return err
}

// IsJavaScriptProperty reports a name that every JavaScript object has, and that Kibana's lookups therefore find.
func IsJavaScriptProperty(name string) bool {
	return slices.Contains([]string{
		"constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf",
		"__defineGetter__", "__defineSetter__", "__lookupGetter__", "__lookupSetter__", "__proto__",
	}, name)
}
