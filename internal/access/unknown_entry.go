package access

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/kibana"
)

// UnknownEntry is all that is known of an entry that has a value which is not known until apply. Each such value has a
// placeholder in its list: see PlaceholderNumber.
type UnknownEntry struct {
	Resource Resource
	// IsWhole is set if nothing is known of the entry. Only List and Number are set then.
	IsWhole bool
	// List is the path of the list that has the entry.
	List string
	// Number is 1, or more for a further entry of which the same is known.
	Number int

	// Names are those of indices, spaces or, in remote_cluster, clusters.
	Clusters, Names []string
	// Privileges have a Feature only in a Kibana entry.
	Privileges       []action.KibanaPrivilege
	AllowsRestricted pattern.Answer
	// Operations are those of the known privileges of an index entry.
	Operations   action.Operation
	Restrictions *Restrictions

	// Selects is set if it has a query.
	Selects *Selection

	mayTakeOver bool
}

// placeholderPrefix starts with a character that no name or privilege can have.
const placeholderPrefix = "\x00unknown "

// PlaceholderNumber is 0 for a real word. For one that stands for an unknown value, it counts those of its list from 1.
func PlaceholderNumber(word string) int {
	text, isPlaceholder := strings.CutPrefix(word, placeholderPrefix)
	if !isPlaceholder {
		return 0
	}
	number, _ := strconv.Atoi(text)
	return number
}

// withPlaceholders adds one to the known words for each time that the role has the path among its unknown values.
func withPlaceholders(role Role, path string, known []string) []string {
	words := distinct(known)
	number := 0
	for _, unknown := range role.Unknown {
		if unknown == path {
			number++
			words = append(words, placeholderPrefix+strconv.Itoa(number))
		}
	}
	return words
}

// knownFields gives what is known of a field_security that is partly unknown. It is nil if that says nothing.
func knownFields(role Role, path string, known *kibana.FieldSecurity) *kibana.FieldSecurity {
	if known == nil {
		return nil
	}
	fields := kibana.FieldSecurity{
		Grant:  withPlaceholders(role, path+`["grant"]`, known.Grant),
		Except: withPlaceholders(role, path+`["except"]`, known.Except),
	}
	if len(known.Grant)+len(fields.Except) == 0 {
		return nil
	}
	return &fields
}

// unknownEntryAt describes the entry at a position of a resource's list.
func (c *comparison) unknownEntryAt(role Role, resource Resource, position int) *UnknownEntry {
	e := &UnknownEntry{Resource: resource, List: attributes[resource], Restrictions: noRestrictions}
	path := entryPath(e.List, position)
	grants, unknown := resource.grantsIn(role), pathsOf(role.Unknown)
	switch {
	case unknown[path]:
		e.IsWhole = true
	case resource == Space && position < len(role.Kibana):
		e.Names = withPlaceholders(role, path+".spaces", role.Kibana[position].Spaces)
		e.Privileges = knownKibanaPrivileges(role, path, role.Kibana[position])
	case position < len(grants):
		c.fillUnknownEntry(e, role, path, writtenAt(resource, role, unknown, grants, position))
	default:
		e.IsWhole = true
	}
	return e
}

func (c *comparison) fillUnknownEntry(e *UnknownEntry, role Role, path string, w written) {
	for _, name := range withPlaceholders(role, path+".privileges", w.Privileges) {
		e.Privileges = append(e.Privileges, action.KibanaPrivilege{Name: name})
	}
	if e.Resource == RemoteCluster {
		e.Names = withPlaceholders(role, path+".clusters", w.Names)
		return
	}
	e.Names = withPlaceholders(role, path+".names", w.Names)
	e.Clusters = withPlaceholders(role, path+".clusters", w.Clusters)
	e.Restrictions = c.widestRestrictions([]written{w})
	e.Selects = c.selection(e.Restrictions.selected)
	e.Operations = c.vocabulary(e.Resource).OperationsOf(w.Privileges)
	if slices.Contains(role.Unknown, path+".allow_restricted_indices") {
		e.AllowsRestricted = pattern.Undecided
	} else if w.AllowRestrictedIndices {
		e.AllowsRestricted = pattern.Yes
	}
}

func knownKibanaPrivileges(role Role, path string, grant kibana.SpaceGrant) (privileges []action.KibanaPrivilege) {
	add := func(feature string, names []string) {
		for _, name := range names {
			privileges = append(privileges, action.KibanaPrivilege{Feature: feature, Name: name})
		}
	}
	add("", withPlaceholders(role, path+".base", grant.Base))
	for _, feature := range withPlaceholders(role, path+".feature", nil) {
		add(feature, []string{feature})
	}

	// A feature whose privileges are all unknown is named only by their path.
	features := slices.Collect(maps.Keys(grant.Feature))
	for _, unknown := range role.Unknown {
		if quoted, isFeature := strings.CutPrefix(unknown, path+".feature["); isFeature {
			feature, _ := strconv.Unquote(strings.TrimSuffix(quoted, "]"))
			features = append(features, feature)
		}
	}
	for _, feature := range distinct(features) {
		add(feature, withPlaceholders(role, fmt.Sprintf("%s.feature[%q]", path, feature), grant.Feature[feature]))
	}
	return privileges
}

// identity is the same for entries of which the same is known, wherever they stand and whatever their sensitive values.
func (e *UnknownEntry) identity(m *masker) string {
	var privileges []string
	for _, p := range e.Privileges {
		privileges = append(privileges, fmt.Sprintf("%q %q", m.mask(p.Feature), m.maskPrivilege(e.Resource, p.Name)))
	}
	r := e.Restrictions
	text := fmt.Sprintf("%s %t %t %q %q %q %t %t %q %q %q %t %t", e.List, e.IsWhole, r.HidesDocuments(), m.maskAll(e.Clusters), m.maskAll(e.Names), distinct(privileges),
		e.AllowsRestricted == pattern.Yes, e.AllowsRestricted == pattern.Undecided,
		m.maskAll(r.Queries), m.maskFields(r.Fields), m.maskFields(r.PartlyKnownFields), r.UnknownQuery, r.UnknownFields)
	return fmt.Sprintf("%x", sha256.Sum256([]byte(text)))
}
