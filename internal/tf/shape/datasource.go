package shape

import (
	"fmt"
	"strings"

	dataschema "github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
)

// RequiredPrefix starts the description of an attribute that is optional in the schema, but that a rule requires.
const RequiredPrefix = "**Required.** "

// Computed restates a resource's attributes as the read-only attributes of a data source.
func Computed(attributes map[string]schema.Attribute) map[string]dataschema.Attribute {
	computed := make(map[string]dataschema.Attribute, len(attributes))
	for name, attribute := range attributes {
		computed[name] = computedAttribute(attribute)
	}
	return computed
}

func computedAttribute(attribute schema.Attribute) dataschema.Attribute {
	about := strings.TrimPrefix(attribute.GetMarkdownDescription(), RequiredPrefix)
	switch a := attribute.(type) {
	case schema.StringAttribute:
		return dataschema.StringAttribute{Computed: true, MarkdownDescription: about}
	case schema.BoolAttribute:
		return dataschema.BoolAttribute{Computed: true, MarkdownDescription: about}
	case schema.SetAttribute:
		return dataschema.SetAttribute{Computed: true, MarkdownDescription: about, ElementType: a.ElementType}
	case schema.MapAttribute:
		return dataschema.MapAttribute{Computed: true, MarkdownDescription: about, ElementType: a.ElementType}
	case schema.SingleNestedAttribute:
		return dataschema.SingleNestedAttribute{Computed: true, MarkdownDescription: about, Attributes: Computed(a.Attributes)}
	case schema.ListNestedAttribute:
		entry := dataschema.NestedAttributeObject{Attributes: Computed(a.NestedObject.Attributes)}
		return dataschema.ListNestedAttribute{Computed: true, MarkdownDescription: about, NestedObject: entry}
	}
	panic(fmt.Sprintf("shape: no support for %T", attribute))
}
