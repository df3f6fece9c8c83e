package kibana

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
)

// SpaceStore is one run's view of the spaces. It remembers which ids it has seen, which decides whether a create whose
// reply was lost may claim the space.
type SpaceStore struct {
	client *Client
	// trusts404 is set once the list has borne a 404 out, and so shown that the base path is right.
	trusts404 atomic.Bool

	mu  sync.Mutex
	ids map[string]*spaceRecord
}

// spaceRecord is what the run knows of an id. Its lock is held across each request.
type spaceRecord struct {
	sync.Mutex
	// existed is set once the id has been seen to be taken, until this run deletes the space.
	existed   bool
	refreshed bool
}

// NewSpaceStore makes a store, without any request.
func NewSpaceStore(client *Client) *SpaceStore {
	return &SpaceStore{client: client, ids: map[string]*spaceRecord{}}
}

// lock returns the id's record, locked.
func (s *SpaceStore) lock(id string) *spaceRecord {
	s.mu.Lock()
	record, ok := s.ids[id]
	if !ok {
		record = &spaceRecord{}
		s.ids[id] = record
	}
	s.mu.Unlock()
	record.Lock()
	return record
}

// Refresh reads a space that is in the state. It reports one missing only if its 404 and the list agree.
func (s *SpaceStore) Refresh(ctx context.Context, id string) (space Space, found bool, err error) {
	record := s.lock(id)
	defer record.Unlock()
	space, found, err = s.get(ctx, id)
	record.existed = record.existed || found
	record.refreshed = record.refreshed || found
	return space, found, err
}

// HasRival looks for a space that has the id of one about to be created. A space that this run refreshed is none: it
// is the one being replaced.
func (s *SpaceStore) HasRival(ctx context.Context, id string) (bool, error) {
	record := s.lock(id)
	defer record.Unlock()
	if record.refreshed {
		return false, nil
	}
	_, err := s.client.getSpaceUnconfirmed(ctx, id)
	// A wrong "no" loses only a warning, so many new spaces need not each read the whole list.
	if _, notFound := doubtfulNotFound(err); notFound && s.trusts404.Load() {
		return false, nil
	}
	if err = s.client.confirmSpaceMissing(ctx, id, err); IsKind(err, Missing) {
		s.trusts404.Store(true)
		return false, nil
	}
	record.existed = record.existed || err == nil
	return err == nil, err
}

func (s *SpaceStore) get(ctx context.Context, id string) (Space, bool, error) {
	space, err := s.client.GetSpace(ctx, id)
	if IsKind(err, Missing) {
		return Space{}, false, nil
	}
	return space, err == nil, err
}

// Create makes a space whose id must be free. If an attempt got no clear answer and the id was not known to be taken,
// the space now there counts as created if isOurs says so.
func (s *SpaceStore) Create(ctx context.Context, space Space, isOurs func(Space) bool) (Space, error) {
	record := s.lock(space.ID)
	defer record.Unlock()

	created, err := s.client.CreateSpace(ctx, space)
	if failure, ok := errors.AsType[*Error](err); ok && failure.InDoubt && !record.existed {
		stored, found, readErr := s.get(ctx, space.ID)
		switch {
		case found && isOurs(stored):
			created, err = stored, nil
		case readErr == nil:
			failure.InDoubt = false
		}
	}
	record.existed = record.existed || err == nil || IsKind(err, Exists)
	return created, err
}

// Delete deletes a space. One that is already gone is no error.
func (s *SpaceStore) Delete(ctx context.Context, id string) error {
	record := s.lock(id)
	defer record.Unlock()
	err := s.client.DeleteSpace(ctx, id)
	record.existed = err != nil
	return err
}
