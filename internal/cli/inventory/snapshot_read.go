package inventory

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/report"
)

func ofSnapshot(document []byte) (i Inventory, err error) {
	var saved snapshot
	err = json.Unmarshal(document, &saved)
	switch {
	case !strings.HasPrefix(saved.FormatVersion, "1."):
		return i, fmt.Errorf("it is a snapshot of format %.20q, which a later version of the provider wrote", saved.FormatVersion)
	case err != nil || saved.Roles == nil:
		return i, errors.New("it is a snapshot, but damaged")
	}
	i = Inventory{HasKibana: slices.Contains(saved.Complete, everyRole), HasHolders: saved.Holders != nil, Lists: map[holder.Kind]bool{}}
	for _, kind := range holder.Kinds {
		i.Lists[kind] = slices.Contains(saved.Complete, string(kind))
	}
	for _, role := range saved.Roles {
		i.addRoles(role.Name, Role{Name: role.Name, Access: role.role(), IsReserved: role.Reserved, IsDisabled: role.Disabled, IsHidden: strings.HasPrefix(role.Name, report.Sensitive+" ")})
	}
	for _, one := range saved.Holders {
		r, err := one.record(saved.Copies)
		if err != nil {
			return i, fmt.Errorf("it is a snapshot, but damaged: %w", err)
		}
		i.addRecords(keyOf(r), r)
	}
	for _, note := range saved.Notes {
		i.Note("%s", []string{note})
	}
	return i, nil
}

func (s savedRecord) record(copies map[string]savedAccess) (*holder.Record, error) {
	if !slices.Contains(holder.Kinds, s.Kind) {
		return nil, fmt.Errorf("%.20q is no kind of holder", s.Kind)
	}
	r := &holder.Record{
		Kind: s.Kind, Name: s.Name, ID: cmp.Or(s.ID, s.Name), Address: s.Address, Cluster: s.Cluster, IsReserved: s.Reserved, IsDisabled: s.Disabled,
		Roles: s.Roles, Rule: string(s.Rules), IsInFile: s.InFile, Metadata: holder.MetadataOf(encoded(s.Metadata, "")),
		Key: holder.Key{Owner: s.Owner, IsOwnerNative: s.OwnerNative, IsForWorkflow: s.ForWorkflow},
	}
	for part, name := range partNames {
		if slices.Contains(s.Unknown, name) {
			r.Unknown |= part
		}
	}
	for _, template := range s.Templates {
		r.Templates = append(r.Templates, string(template))
	}
	for _, role := range s.Descriptors {
		r.Key.Descriptors = append(r.Key.Descriptors, role.role())
	}
	if s.LimitedBy != nil {
		r.Key.Copy = map[string]access.Role{}
	}
	for name, id := range s.LimitedBy {
		role, isThere := copies[id]
		if !isThere {
			return nil, fmt.Errorf("its copies lack %.100q", id)
		}
		r.Key.Copy[name] = role.role()
	}
	return r, nil
}

// IsSnapshot tells a snapshot in plain JSON from any other file, and whether it has holders.
func IsSnapshot(content []byte) (isSnapshot, hasHolders bool) {
	var top members
	_ = json.Unmarshal(content, &top) // What is no object has no members.
	return top.isSnapshot(), top["holders"] != nil
}

func (m members) isSnapshot() bool {
	return m.has("format_version", `"`) && string(m["type"]) == strconv.Quote(snapshotType)
}
