// Package memory holds what one run of the provider has learned from planning each role name, or each space id.
//
// Terraform plans each resource alone, and plans a replacement a second time as a create with no state. So it takes a
// memory to notice that two resources manage one name, and to know what a role had before it was replaced.
package memory

import "sync"

// ByName has one record for each name. T is what the caller keeps of the state that an object had. The zero value is
// ready, and safe for concurrent use.
type ByName[T any] struct {
	mu      sync.Mutex
	records map[string]record[T]
	runID   []byte
}

type record[T any] struct {
	prior T
	plans plans
}

// Remember lets the caller change what it keeps for a name.
func (m *ByName[T]) Remember(name string, change func(prior *T)) {
	m.update(name, func(r *record[T]) { change(&r.prior) })
}

// Recall gives what the caller keeps for a name, or the zero T.
func (m *ByName[T]) Recall(name string) T {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.records[name].prior
}

// update changes the record of a name, and gives the result.
func (m *ByName[T]) update(name string, change func(*record[T])) record[T] {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.records == nil {
		m.records = map[string]record[T]{}
	}
	r := m.records[name]
	change(&r)
	m.records[name] = r
	return r
}
