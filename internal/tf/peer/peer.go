// Package peer reads the state of other providers' resources, for moved blocks.
package peer

import (
	"encoding/json"
	"fmt"
	"path"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-kibana/internal/tf/finding"
)

const (
	summaryForeignState         = "State of the other provider cannot be read"
	summaryOtherRoleConnection  = "Moved role had its own Kibana connection"
	summaryOtherSpaceConnection = "Moved space had its own Kibana connection"
	summaryOtherCluster         = "Moved role had its own Elasticsearch connection"

	importInstead = "Remove the resource from the state with a removed block, and import it."
)

// These are the addresses of the other providers. They name no registry host, since OpenTofu and mirrors use other hosts.
const (
	Elasticstack = "elastic/elasticstack"
	Disaster37   = "disaster37/kibana"
)

// Type is a resource type of another provider.
type Type struct {
	Provider, Name string
	NewestVersion  int64
	// Noun is "role" or "space".
	Noun string
	// IDKeys are the attributes that may hold our import id. The first that is set counts.
	IDKeys []string
}

// connections are the blocks with which one resource reaches a server of its own, by noun and name.
var connections = []struct{ noun, block, summary string }{
	{"role", "kibana_connection", summaryOtherRoleConnection},
	{"role", "elasticsearch_connection", summaryOtherCluster},
	{"space", "kibana_connection", summaryOtherSpaceConnection},
}

// Moved gives the id of the object that a moved block brings. For a source of any other type it gives neither an id nor
// a diagnostic, and the framework then refuses the move.
func Moved(req resource.MoveStateRequest, diags *diag.Diagnostics, types ...Type) (id string, ok bool) {
	for _, t := range types {
		if req.SourceTypeName != t.Name || !t.isFrom(req.SourceProviderAddress) {
			continue
		}
		if req.SourceSchemaVersion > t.NewestVersion {
			diags.AddError(summaryForeignState, fmt.Sprintf("The state of %s has version %d, and this provider knows "+
				"versions up to %d. %s", t.Name, req.SourceSchemaVersion, t.NewestVersion, importInstead))
			return "", false
		}
		return t.ID(req.SourceRawState, diags)
	}
	return "", false
}

func (t Type) isFrom(address string) bool {
	address = strings.ToLower(address)
	// OpenTofu 1.11 gives only the provider's name, without its namespace.
	return address == path.Base(t.Provider) || strings.HasSuffix("/"+address, "/"+t.Provider)
}

// ID reads the id of the role or space from the other provider's state. Nothing else is carried over, because that
// state can omit privileges that the role has, and show a field_security that it no longer has.
func (t Type) ID(raw *tfprotov6.RawState, diags *diag.Diagnostics) (id string, ok bool) {
	var attributes map[string]any
	if raw != nil && json.Unmarshal(raw.JSON, &attributes) == nil {
		for _, key := range t.IDKeys {
			id, _ = attributes[key].(string)
			if id != "" {
				t.warnOfConnection(id, attributes, diags)
				return id, true
			}
		}
	}
	diags.AddError(summaryForeignState, fmt.Sprintf("The old state of the %s has no %s. %s", t.Noun, t.IDKeys[0], importInstead))
	return "", false
}

func (t Type) warnOfConnection(id string, attributes map[string]any, diags *diag.Diagnostics) {
	subject := finding.Subject{Noun: t.Noun, Name: id}
	for _, connection := range connections {
		if blocks, _ := attributes[connection.block].([]any); len(blocks) > 0 && connection.noun == t.Noun {
			diags.Append(subject.Warning(connection.summary, "The %s block of %s is not carried over. From here on, it is "+
				"managed on the Kibana of this resource's provider. If that belongs to another deployment, give the resource "+
				"a provider alias for the right one before you apply.", connection.block, subject))
		}
	}
}
