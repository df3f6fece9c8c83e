package inventory

import (
	"encoding/json"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/kibana"
)

// A snapshot is a stored format: members are only ever added, and testdata has one that every release must open.
// It has no time, so that two of one inventory are the same file.

const (
	snapshotType    = "snapshot"
	snapshotVersion = "1.0"
	// everyRole is among the lists that are complete if Kibana's was read.
	everyRole = "role"
)

type snapshot struct {
	FormatVersion string `json:"format_version"`
	Type          string `json:"type"`
	// Complete has the kinds of which it has the server's whole list.
	Complete []string      `json:"complete"`
	Roles    []savedRole   `json:"roles"`
	Holders  []savedRecord `json:"holders,omitzero"`
	// Copies has the roles that keys have copied, once each, by name and digest.
	Copies map[string]savedAccess `json:"copies,omitempty"`
	Notes  []string               `json:"notes,omitempty"`
}

type savedAccess struct {
	Elasticsearch kibana.Elasticsearch `json:"elasticsearch"`
	Kibana        []kibana.SpaceGrant  `json:"kibana,omitempty"`
	Unmanaged     []string             `json:"unmanaged_privileges,omitempty"`
	Unknown       []string             `json:"unknown,omitempty"`
}

type savedRole struct {
	Name     string `json:"name"`
	Reserved bool   `json:"reserved,omitempty"`
	Disabled bool   `json:"disabled,omitempty"`
	savedAccess
}

type savedRecord struct {
	Kind     holder.Kind `json:"kind"`
	Name     string      `json:"name"`
	ID       string      `json:"id,omitempty"`
	Address  string      `json:"address,omitempty"`
	Cluster  string      `json:"cluster,omitempty"`
	Reserved bool        `json:"reserved,omitempty"`
	Disabled bool        `json:"disabled,omitempty"`
	Unknown  []string    `json:"unknown,omitempty"`

	Roles     []string                   `json:"roles,omitempty"`
	Templates []json.RawMessage          `json:"role_templates,omitempty"`
	Rules     json.RawMessage            `json:"rules,omitempty"`
	InFile    bool                       `json:"in_file,omitempty"`
	Metadata  map[string]json.RawMessage `json:"metadata,omitempty"`

	Owner       string            `json:"owner,omitempty"`
	OwnerNative bool              `json:"owner_is_native,omitempty"`
	Descriptors []savedAccess     `json:"role_descriptors,omitempty"`
	LimitedBy   map[string]string `json:"limited_by,omitzero"`
	ForWorkflow bool              `json:"for_workflow,omitempty"`
}

var partNames = map[holder.Parts]string{
	holder.NamePart: "name", holder.RulePart: "rules", holder.RolesPart: "roles", holder.MetadataPart: "metadata", holder.DescriptorsPart: "role_descriptors",
}

// savedAccessOf has each sensitive value as unknown.
func savedAccessOf(role access.Role) savedAccess {
	role = grant.WithoutSensitive(role)
	return savedAccess{role.Elasticsearch, role.Kibana, role.Unmanaged, role.Unknown}
}

func (s savedAccess) role() access.Role {
	return access.Role{Role: kibana.Role{Elasticsearch: s.Elasticsearch, Kibana: s.Kibana}, Unmanaged: s.Unmanaged, Unknown: s.Unknown}
}

// standIn is the name in a snapshot of a role whose own is sensitive.
func (r Role) standIn() string { return grant.Sensitive + " " + r.Address }
