// Package model is a role as Terraform holds it: its schema, conversion, equivalence, refresh and plan.
package model

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/listdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/mapdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/objectdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/setdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/tf/shape"
)

// TypeName is the resource's name in a configuration.
const TypeName = "kibana_role"

// jsonAttributes hold a JSON object as a string.
var jsonAttributes = []string{"metadata", "query"}

// Shape is the resource's schema, in the form that the rest of the provider derives from.
var Shape = shape.Of(Schema.Attributes, jsonAttributes...)

// bodyAttributes are those of the resource that make up the API's body.
func bodyAttributes() map[string]schema.Attribute {
	attributes := maps.Clone(Schema.Attributes)
	maps.DeleteFunc(attributes, func(name string, _ schema.Attribute) bool {
		return name == "name" || Shape.Member(name).ReadOnly
	})
	return attributes
}

// BodyShape and BodyType describe the API's body: the resource without its name and what is read-only.
var (
	BodyShape = shape.Of(bodyAttributes(), jsonAttributes...)
	BodyType  = objectType(bodyAttributes())
)

// Schema is that of the resource.
var Schema = schema.Schema{
	// Version 0 is the kibana_role of disaster37/kibana.
	Version: 1,
	MarkdownDescription: "A Kibana role: Elasticsearch privileges, and Kibana privileges in spaces. The attributes are " +
		"the body of `PUT /api/security/role/{name}`, name for name. Creating a role never overwrites one that exists.",
	Attributes: map[string]schema.Attribute{
		"name": schema.StringAttribute{
			Required: true,
			MarkdownDescription: "The role's name: up to 507 printable ASCII characters, with no comma and no whitespace at " +
				"either end. Changing it replaces the role, and users who hold the old name lose its access.",
		},
		"description": optionalText("", "What the role is for, in up to 1000 characters. Needs Kibana 8.15."),
		"metadata": optionalText("{}", "A JSON object for your own notes, such as `jsonencode({ owner = \"sales\" })`. "+
			"Top-level keys cannot start with `_`. Kibana stores numbers as doubles."),
		"elasticsearch": optionalObject("What the role may do in Elasticsearch.", map[string]schema.Attribute{
			"cluster": optionalSet("Cluster privileges, such as `monitor` or `manage_ilm`."),
			"run_as":  optionalSet("Users whom holders of the role may impersonate. `*` is a wildcard."),
			"indices": entries("Privileges on indices, data streams and aliases. Entries add up: one without `query` or "+
				"`field_security` lifts that restriction from another on the same index.", indexAttributes()),
			"remote_indices": entries("Privileges on the indices of remote clusters that are connected with an API key. "+
				"Needs Kibana 8.8.", remoteIndexAttributes()),
			"remote_cluster": entries("Cluster privileges on remote clusters. Needs Kibana 8.15.", map[string]schema.Attribute{
				"clusters":   requiredSet(aboutClusters),
				"privileges": requiredSet("`monitor_enrich`, or from 8.17 `monitor_stats`."),
			}),
		}),
		"kibana": entries("What the role may do in Kibana. Each entry has either `base` or `feature`, and a space can be "+
			"in only one entry.", map[string]schema.Attribute{
			"spaces": requiredSet("Space ids, or `[\"*\"]` for every space, future ones included."),
			"base":   optionalSet("`[\"all\"]` or `[\"read\"]`, on every feature, future ones included."),
			"feature": schema.MapAttribute{
				ElementType: stringSet,
				Optional:    true,
				Computed:    true,
				Default:     mapdefault.StaticValue(types.MapValueMust(stringSet, nil)),
				MarkdownDescription: "Privileges by feature id, such as `{ dashboard = [\"read\"] }`. The " +
					"`kibana_features` data source lists the ids that your Kibana has.",
			},
		}),
		"id": schema.StringAttribute{Computed: true, MarkdownDescription: "The role's name, which is also its import id."},
		"unmanaged_privileges": schema.SetAttribute{
			ElementType: types.StringType,
			Computed:    true,
			MarkdownDescription: "Access that the role has on the server and that these attributes cannot hold: " +
				"`application:NAME`, `reserved:NAME`, `kibana:unlisted`, `kibana:unreadable` or `elasticsearch:KEY`. " +
				"Empty when the attributes show all that Kibana does.",
		},
	},
}

const aboutClusters = "Aliases of remote clusters, with `*` as a wildcard."

func indexAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"names":      requiredSet("Names or patterns, one to an element: `logs-*`, or a regular expression between slashes."),
		"privileges": requiredSet("Index privileges, such as `read` or `view_index_metadata`."),
		"query": schema.StringAttribute{
			Optional: true,
			MarkdownDescription: "A query, as JSON, that a document must match to be readable. Without it, every document " +
				"is. Needs a Platinum or Enterprise license.",
		},
		"field_security": schema.MapAttribute{
			// Terraform would silently drop a misspelled key of a nested attribute, but keeps a map's for us to refuse.
			ElementType: stringSet,
			Optional:    true,
			MarkdownDescription: "The readable fields: `grant` lists them, and the optional `except` takes some back. " +
				"`grant = []` means no fields; without `field_security`, every field is readable. Needs a Platinum or " +
				"Enterprise license.",
		},
		"allow_restricted_indices": schema.BoolAttribute{
			Optional: true,
			Computed: true,
			Default:  booldefault.StaticBool(false),
			MarkdownDescription: "Whether `names` also covers system indices such as `.security`, which can amount to " +
				"full control of the cluster. Defaults to `false`.",
		},
	}
}

func remoteIndexAttributes() map[string]schema.Attribute {
	attributes := indexAttributes()
	attributes["clusters"] = requiredSet(aboutClusters)
	return attributes
}

var stringSet = types.SetType{ElemType: types.StringType}

func optionalText(empty, about string) schema.StringAttribute {
	return schema.StringAttribute{
		Optional: true, Computed: true, Default: stringdefault.StaticString(empty), MarkdownDescription: about,
	}
}

func optionalSet(about string) schema.SetAttribute {
	return schema.SetAttribute{
		ElementType:         types.StringType,
		Optional:            true,
		Computed:            true,
		Default:             setdefault.StaticValue(types.SetValueMust(types.StringType, nil)),
		MarkdownDescription: about,
	}
}

// requiredSet is a set without a default, which the rules require. The framework reads the members of an unknown entry
// as null, so Required would refuse `kibana = [each.value]`.
func requiredSet(about string) schema.SetAttribute {
	return schema.SetAttribute{ElementType: types.StringType, Optional: true, MarkdownDescription: shape.RequiredPrefix + about}
}

// entries makes an attribute that is a list of entries. It is not a set, because a plan shows only what changed inside
// an element of a list, but prints a changed element of a set whole.
func entries(about string, attributes map[string]schema.Attribute) schema.ListNestedAttribute {
	entry := schema.NestedAttributeObject{Attributes: attributes, CustomType: objectType(attributes)}
	return schema.ListNestedAttribute{
		NestedObject:        entry,
		CustomType:          types.ListType{ElemType: entry.Type()},
		Optional:            true,
		Computed:            true,
		Default:             listdefault.StaticValue(types.ListValueMust(entry.Type(), []attr.Value{})),
		MarkdownDescription: about,
	}
}

func optionalObject(about string, attributes map[string]schema.Attribute) schema.SingleNestedAttribute {
	typ := objectType(attributes)
	empty, err := typ.ValueFromTerraform(context.Background(), shape.Of(attributes).Defaults().Raw)
	if err != nil {
		panic(err)
	}
	return schema.SingleNestedAttribute{
		Attributes:          attributes,
		CustomType:          typ,
		Optional:            true,
		Computed:            true,
		Default:             objectdefault.StaticValue(empty.(types.Object)),
		MarkdownDescription: about,
	}
}

// objectType is the type of an object with these attributes. The schema passes it as a CustomType, since the framework
// would otherwise work the type out again each time that it visits a value.
func objectType(attributes map[string]schema.Attribute) types.ObjectType {
	return schema.NestedAttributeObject{Attributes: attributes}.Type().(types.ObjectType)
}
