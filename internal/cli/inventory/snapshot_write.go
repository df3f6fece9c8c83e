package inventory

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/text/jsontext"
)

// saver converts records. It has what they share.
type saver struct {
	lookup *holder.Roles
	// hidden has the names of the roles that are sensitive in the role itself.
	hidden map[string]bool
	copies map[string]savedAccess
	// placeholders are those of all the roles' queries.
	placeholders []string
}

func newSaver(i Inventory) saver {
	s := saver{lookup: i.Lookup(), hidden: map[string]bool{}, copies: map[string]savedAccess{}}
	for _, role := range i.Roles() {
		s.hidden[role.Name] = s.hidden[role.Name] || role.IsHidden
		s.placeholders = append(s.placeholders, holder.Placeholders([]access.Role{role.Access})...)
	}
	s.placeholders = grant.Distinct(s.placeholders)
	return s
}

// record has each sensitive part as unknown. Of a user's metadata, which can be personal, it keeps what a query uses.
func (s saver) record(r *holder.Record) savedRecord {
	saved := savedRecord{
		Kind: r.Kind, Name: r.Name, ID: r.ID, Address: r.Address, Cluster: r.Cluster, Reserved: r.IsReserved, Disabled: r.IsDisabled, InFile: r.IsInFile,
		Owner: r.Key.Owner, OwnerNative: r.Key.IsOwnerNative, ForWorkflow: r.Key.IsForWorkflow,
	}
	unknown := r.Unknown | r.Sensitive
	if r.Sensitive.Has(holder.NamePart) {
		saved.Name, saved.ID = "", r.Address
	}
	if saved.ID == saved.Name {
		saved.ID = ""
	}
	if !r.Sensitive.Has(holder.RolesPart) {
		saved.Roles = slices.DeleteFunc(slices.Sorted(slices.Values(r.Roles)), func(name string) bool { return s.hidden[name] })
		if len(saved.Roles) < len(r.Roles) {
			unknown |= holder.RolesPart
		}
		for _, template := range r.Templates {
			saved.Templates = append(saved.Templates, withSortedKeys(template))
		}
	}
	if r.Kind == holder.Mapping && !unknown.Has(holder.RulePart) {
		saved.Rules = withSortedKeys(r.Rule)
	}
	if len(r.Metadata) > 0 && slices.ContainsFunc(r.Roles, s.isUnread) {
		unknown |= holder.MetadataPart
	}
	if !unknown.Has(holder.MetadataPart) {
		saved.Metadata = map[string]json.RawMessage{}
		for key, value := range holder.UsedMetadata(r.Metadata, s.placeholders) {
			saved.Metadata[key] = json.RawMessage(value)
		}
	}
	if !unknown.Has(holder.DescriptorsPart) {
		for _, role := range r.Key.Descriptors {
			saved.Descriptors = append(saved.Descriptors, savedAccessOf(role))
		}
	}
	if r.Key.Copy != nil {
		saved.LimitedBy = map[string]string{}
	}
	for name, role := range r.Key.Copy {
		copied := savedAccessOf(role)
		text, _ := json.Marshal(copied) // It has only strings and booleans.
		digest := sha256.Sum256(text)
		if s.hidden[name] {
			name = fmt.Sprintf("%s %x", report.Sensitive, digest[:4])
		}
		saved.LimitedBy[name] = fmt.Sprintf("%s %x", name, digest[:12])
		s.copies[saved.LimitedBy[name]] = copied
	}
	for _, part := range slices.Sorted(maps.Keys(partNames)) {
		if unknown.Has(part) {
			saved.Unknown = append(saved.Unknown, partNames[part])
		}
	}
	return saved
}

// isUnread reports a role that may exist, and whose queries may use any metadata.
func (s saver) isUnread(role string) bool {
	return !s.lookup.IsFromKibana && s.lookup.Lacks(role)
}

// withSortedKeys keeps text that is not JSON as a string, which is no rule either.
func withSortedKeys(text string) json.RawMessage {
	var data any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if decoder.Decode(&data) != nil {
		data = text
	}
	return encoded(data, "")
}

func encoded[T any](value T, indent string) []byte {
	text, _ := jsontext.Encode(value, indent) // It has only what JSON can hold.
	return text
}

// Snapshot writes the inventory. It has no sensitive value: hasLeftOut is set if one was left out.
func (i Inventory) Snapshot() (text []byte, hasLeftOut bool) {
	s := newSaver(i)
	saved := snapshot{FormatVersion: snapshotVersion, Type: snapshotType, Complete: []string{}, Roles: []savedRole{}, Copies: s.copies}
	if i.HasKibana {
		saved.Complete = append(saved.Complete, everyRole)
	}
	for _, kind := range holder.Kinds {
		if i.Lists[kind] {
			saved.Complete = append(saved.Complete, string(kind))
		}
	}
	for _, role := range i.Roles() {
		one := savedRole{role.Name, role.IsReserved, role.IsDisabled, savedAccessOf(role.Access)}
		if s.hidden[role.Name] {
			one.Name = role.standIn()
		}
		hasLeftOut, saved.Roles = hasLeftOut || s.hidden[role.Name] || len(role.Access.Sensitive) > 0, append(saved.Roles, one)
	}
	slices.SortStableFunc(saved.Roles, func(x, y savedRole) int { return cmp.Compare(x.Name, y.Name) })
	if i.HasHolders {
		saved.Holders = []savedRecord{}
	}
	for _, r := range i.Records() {
		if hasLeftOut = hasLeftOut || r.Sensitive != 0; r.Kind != holder.APIKey || !r.IsDisabled {
			saved.Holders = append(saved.Holders, s.record(r))
		}
	}
	slices.SortStableFunc(saved.Holders, func(x, y savedRecord) int {
		return cmp.Or(cmp.Compare(x.Kind, y.Kind), cmp.Compare(x.Name, y.Name), cmp.Compare(x.ID, y.ID))
	})
	for _, note := range i.Notes {
		saved.Notes = append(saved.Notes, note.Spell(func(word string) string { return word }))
	}
	return encoded(saved, "  "), hasLeftOut
}
