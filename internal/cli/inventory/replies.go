package inventory

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/role/descriptor"
)

// These readers take only the members that they name, so a user's email and full name never enter an Inventory.

// OfMappings reads the reply of GET /_security/role_mapping.
func OfMappings(reply []byte) (Inventory, error) {
	var byName map[string]struct {
		Enabled   *bool             `json:"enabled"`
		Roles     []string          `json:"roles"`
		Templates []json.RawMessage `json:"role_templates"`
		Rules     json.RawMessage   `json:"rules"`
	}
	if err := json.Unmarshal(reply, &byName); err != nil || byName == nil {
		return Inventory{}, isNot("an object of role mappings by name", err)
	}
	var records []*holder.Record
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		one := byName[name]
		if one.Rules == nil {
			return Inventory{}, fmt.Errorf("the role mapping %.100q has no rules", name)
		}
		r := &holder.Record{Kind: holder.Mapping, ID: name, Name: name, IsDisabled: isFalse(one.Enabled), Roles: one.Roles, Rule: string(one.Rules)}
		for _, template := range one.Templates {
			r.Templates = append(r.Templates, string(template))
		}
		records = append(records, r)
	}
	return OfRecords(records), nil
}

// isNot names the member that has the wrong type, if the error is of one, and never its value.
func isNot(wanted string, err error) error {
	if wrong, isOfType := errors.AsType[*json.UnmarshalTypeError](err); isOfType && wrong.Field != "" {
		return fmt.Errorf("it is not %s: a value of %.100q has the wrong type", wanted, wrong.Field)
	}
	return errors.New("it is not " + wanted)
}

func isFalse(flag *bool) bool { return flag != nil && !*flag }

// OfUsers reads the reply of GET /_security/user.
func OfUsers(reply []byte) (Inventory, error) {
	var byName map[string]struct {
		Enabled  *bool           `json:"enabled"`
		Roles    []string        `json:"roles"`
		Metadata json.RawMessage `json:"metadata"`
	}
	if err := json.Unmarshal(reply, &byName); err != nil || byName == nil {
		return Inventory{}, isNot("an object of users by name", err)
	}
	var records []*holder.Record
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		one := byName[name]
		if one.Roles == nil {
			return Inventory{}, fmt.Errorf("the user %.100q has no list of roles", name)
		}
		metadata := holder.MetadataOf(one.Metadata)
		records = append(records, &holder.Record{
			Kind: holder.User, ID: name, Name: name, IsDisabled: isFalse(one.Enabled), IsReserved: metadata["_reserved"] == "true",
			Roles: one.Roles, Metadata: metadata,
		})
	}
	return OfRecords(records), nil
}

type keyReply struct {
	ID          string                       `json:"id"`
	Name        string                       `json:"name"`
	Type        string                       `json:"type"`
	Expiration  float64                      `json:"expiration"`
	Invalidated bool                         `json:"invalidated"`
	Owner       string                       `json:"username"`
	Realm       string                       `json:"realm"`
	RealmType   string                       `json:"realm_type"`
	Descriptors json.RawMessage              `json:"role_descriptors"`
	LimitedBy   []map[string]json.RawMessage `json:"limited_by"`
}

// OfKeys reads the reply of GET /_security/api_key, or of its query.
func OfKeys(reply []byte, now time.Time) (Inventory, error) {
	var list struct {
		Total int        `json:"total"`
		Keys  []keyReply `json:"api_keys"`
	}
	if err := json.Unmarshal(reply, &list); err != nil || list.Keys == nil {
		return Inventory{}, isNot("a list of API keys", err)
	}
	var records []*holder.Record
	reader := keyReader{descriptors: map[string]holder.Key{}, copies: map[string]access.Role{}}
	for _, one := range list.Keys {
		r := &holder.Record{Kind: holder.APIKey, ID: one.ID, Name: one.Name}
		r.IsDisabled = one.Invalidated || (one.Expiration > 0 && one.Expiration <= float64(now.UnixMilli()))
		var err error
		if !r.IsDisabled {
			r.Key, err = reader.keyOf(one)
		}
		if err != nil {
			return Inventory{}, fmt.Errorf("the API key %.100q: %w", one.Name, err)
		}
		// Before 8.5, the reply does not have them.
		if one.Descriptors == nil {
			r.Unknown = holder.DescriptorsPart
		}
		records = append(records, r)
	}
	i := OfRecords(records)
	if list.Total > len(list.Keys) {
		i.Note(fmt.Sprintf("A saved reply has only %d of %d API keys. GET /_security/api_key gives them all.", len(list.Keys), list.Total))
	}
	return i, nil
}

// keyReader decodes each text once, since thousands of keys have the same.
type keyReader struct {
	descriptors map[string]holder.Key
	copies      map[string]access.Role
}

func (k keyReader) keyOf(one keyReply) (key holder.Key, err error) {
	if one.ID == "" {
		return key, errors.New("it has no id")
	}
	key, isKnown := k.descriptors[string(one.Descriptors)]
	if !isKnown && one.Descriptors != nil {
		if key.Descriptors, key.IsForWorkflow, err = descriptor.DecodeAll(one.Descriptors); err != nil {
			return key, fmt.Errorf("role_descriptors: %w", err)
		}
		k.descriptors[string(one.Descriptors)] = key
	}
	// Before 8.14 the reply has only the realm's name, which is these unless someone chose another.
	key.Owner, key.IsOwnerNative = one.Owner, slices.Contains([]string{"native", "default_native", "reserved"}, cmp.Or(one.RealmType, one.Realm))
	if len(one.LimitedBy) == 0 || one.Type == "cross_cluster" {
		return key, nil
	}
	key.Copy = map[string]access.Role{}
	for name, text := range one.LimitedBy[0] {
		if _, isKnown := k.copies[string(text)]; !isKnown {
			d, err := descriptor.Decode(text)
			if err != nil {
				return key, fmt.Errorf("limited_by: %w", err)
			}
			k.copies[string(text)] = d.Access
		}
		key.Copy[name] = k.copies[string(text)]
	}
	return key, nil
}

// ofRoles reads the reply of GET /_security/role, which roles.yml is like.
func ofRoles(byName map[string]json.RawMessage) (i Inventory, err error) {
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		d, err := descriptor.Decode(byName[name])
		if err != nil {
			return i, fmt.Errorf("the role %.100q: %w", name, err)
		}
		i.addRoles(name, Role{Name: name, Access: d.Access, IsReserved: d.IsReserved})
	}
	return i, nil
}

// ofMappingFile reads role_mapping.yml, which gives each role to the users and the groups of some DNs. Each realm can have
// its own, so one such file does not outrank another.
func ofMappingFile(path string, dnsByRole map[string][]string) (Inventory, error) {
	var records []*holder.Record
	for _, role := range slices.Sorted(maps.Keys(dnsByRole)) {
		if at := slices.IndexFunc(dnsByRole[role], func(text string) bool { return !isDN(text) }); at >= 0 {
			return Inventory{}, fmt.Errorf("it seems to be role_mapping.yml, but item %d of the role %.100q is no DN, such as cn=admins,dc=example", at+1, role)
		}
		dns, _ := json.Marshal(append([]string{}, dnsByRole[role]...)) // They are strings.
		records = append(records, &holder.Record{
			Kind: holder.Mapping, ID: fmt.Sprintf("%s %s", role, dns), Name: filepath.Base(path), Roles: []string{role}, IsInFile: true,
			Rule: fmt.Sprintf(`{"any":[{"field":{"dn":%s}},{"field":{"groups":%[1]s}}]}`, dns),
		})
	}
	return OfRecords(records), nil
}
