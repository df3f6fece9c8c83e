// Package inventory is the roles and their holders at one moment. Readers only fill an Inventory, and commands only ask
// questions of one:
//
//	plan.go      a plan before or after its apply, or a state
//	replies.go   Elasticsearch's replies, which elasticsearch.go asks for, and role_mapping.yml
//	snapshot.go  the project's own format, for snapshot_read.go and snapshot_write.go
//	file.go      tells from a file's content which of those it is
//	outrank.go   stacks files on a server
//	since.go     makes a plan of two inventories
package inventory

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
)

// Inventory is empty as its zero value.
type Inventory struct {
	// Each has more than one under a key if several resources have that name, and none if a plan says that it does not exist.
	roles   map[string][]Role
	records map[recordKey][]*holder.Record

	// HasKibana is set if it has all the roles that Kibana lists, and HasHolders if any source could have had holders.
	HasKibana, HasHolders bool
	// Lists has the kinds of which it has the server's whole list.
	Lists map[holder.Kind]bool
	// isOfTerraform is set if a source was a plan or a state, which may well have no holders.
	isOfTerraform bool
	// Notes say what a source could not tell.
	Notes []report.Note
}

// Role is a role with its name.
type Role struct {
	Name string
	// Address is that of its resource, if it has one.
	Address string
	Access  access.Role
	// IsDisabled is set if the license does not cover it, and IsHidden if its name is sensitive.
	IsReserved, IsDisabled, IsHidden bool
	IsFromKibana                     bool
}

type recordKey struct {
	cluster string
	kind    holder.Kind
	id      string
}

func keyOf(r *holder.Record) recordKey { return recordKey{r.Cluster, r.Kind, r.ID} }

// addRoles takes none to say that there is no role of that name.
func (i *Inventory) addRoles(name string, roles ...Role) {
	if i.roles == nil {
		i.roles = map[string][]Role{}
	}
	i.roles[name] = append(i.roles[name], roles...)
}

func (i *Inventory) addRecords(key recordKey, records ...*holder.Record) {
	if i.records == nil {
		i.records = map[recordKey][]*holder.Record{}
	}
	i.records[key], i.HasHolders = append(i.records[key], records...), true
}

// OfKibana has the roles of Kibana's list.
func OfKibana(stored []kibana.StoredRole) (i Inventory) {
	for _, one := range stored {
		i.addRoles(one.Name, Role{Name: one.Name, Access: model.AccessOf(one), IsReserved: one.Reserved, IsDisabled: one.Disabled, IsFromKibana: true})
	}
	i.HasKibana = true
	return i
}

// OfRecords has holders, and no roles.
func OfRecords(records []*holder.Record) Inventory {
	i := Inventory{HasHolders: true}
	for _, r := range records {
		i.addRecords(keyOf(r), r)
	}
	return i
}

// Stack joins inventories. A later one outranks an earlier one wherever both speak of a role or a record.
func Stack(layers ...Inventory) Inventory {
	all := Inventory{roles: map[string][]Role{}, records: map[recordKey][]*holder.Record{}, Lists: map[holder.Kind]bool{}}
	for _, layer := range layers {
		maps.Copy(all.roles, layer.roles)
		maps.Copy(all.records, layer.records)
		all.HasKibana, all.HasHolders = all.HasKibana || layer.HasKibana, all.HasHolders || layer.HasHolders
		all.isOfTerraform, all.Notes = all.isOfTerraform || layer.isOfTerraform, append(all.Notes, layer.Notes...)
		for kind, isWhole := range layer.Lists {
			all.Lists[kind] = all.Lists[kind] || isWhole
		}
	}
	return all
}

// WithoutHolders has only the roles.
func (i Inventory) WithoutHolders() Inventory {
	i.records = nil
	return i
}

// Roles lists them by name.
func (i Inventory) Roles() (roles []Role) {
	for _, name := range slices.Sorted(maps.Keys(i.roles)) {
		roles = append(roles, i.roles[name]...)
	}
	return roles
}

// Records lists them by cluster, kind and id.
func (i Inventory) Records() (records []*holder.Record) {
	for _, key := range i.keys() {
		records = append(records, i.records[key]...)
	}
	return records
}

func (i Inventory) keys() []recordKey {
	return slices.SortedFunc(maps.Keys(i.records), func(x, y recordKey) int {
		return cmp.Or(cmp.Compare(x.cluster, y.cluster), cmp.Compare(x.kind, y.kind), cmp.Compare(x.id, y.id))
	})
}

// Lookup is where a holder's roles are looked up.
func (i Inventory) Lookup() *holder.Roles {
	lookup := &holder.Roles{ByName: map[string][]access.Role{}, IsFromKibana: i.HasKibana, Hidden: i.HiddenNames()}
	for name, roles := range i.roles {
		for _, role := range roles {
			lookup.ByName[name] = append(lookup.ByName[name], role.Access)
		}
	}
	return lookup
}

// HiddenNames has the names of roles that are sensitive, in a role or in a holder.
func (i Inventory) HiddenNames() map[string]bool {
	hidden := map[string]bool{}
	for name, roles := range i.roles {
		if slices.ContainsFunc(roles, func(role Role) bool { return role.IsHidden }) {
			hidden[name] = true
		}
	}
	for _, records := range i.records {
		for _, r := range records {
			if r.Sensitive.Has(holder.RolesPart) {
				for _, ref := range r.Refs() {
					hidden[ref.Name] = true
				}
			}
		}
	}
	return hidden
}

// Note adds one. See report.NewNote.
func (i *Inventory) Note(format string, lists ...[]string) {
	i.Notes = append(i.Notes, report.NewNote(format, lists...))
}
