package space

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/kibana"
)

// settings are the attributes that Kibana holds.
type settings struct {
	ID               types.String `tfsdk:"id"`
	SpaceID          types.String `tfsdk:"space_id"`
	Name             types.String `tfsdk:"name"`
	Description      types.String `tfsdk:"description"`
	Initials         types.String `tfsdk:"initials"`
	Color            types.String `tfsdk:"color"`
	ImageURL         types.String `tfsdk:"image_url"`
	DisabledFeatures types.Set    `tfsdk:"disabled_features"`
	Solution         types.String `tfsdk:"solution"`
}

// model is a kibana_space. Its zero value, which is all null, stands for no space.
type model struct {
	settings
	DeletionProtection types.Bool `tfsdk:"deletion_protection"`
}

func newSettings(space kibana.Space) settings {
	return settings{
		ID:               types.StringValue(space.ID),
		SpaceID:          types.StringValue(space.ID),
		Name:             types.StringValue(space.Name),
		Description:      types.StringValue(space.Description),
		Initials:         types.StringValue(space.Initials),
		Color:            types.StringValue(space.Color),
		ImageURL:         types.StringValue(space.ImageURL),
		DisabledFeatures: textSet(space.DisabledFeatures),
		Solution:         types.StringValue(space.Solution),
	}
}

// space gives null and unknown values as empty ones.
func (s settings) space() kibana.Space {
	return kibana.Space{
		ID:               s.SpaceID.ValueString(),
		Name:             s.Name.ValueString(),
		Description:      s.Description.ValueString(),
		Initials:         s.Initials.ValueString(),
		Color:            s.Color.ValueString(),
		ImageURL:         s.ImageURL.ValueString(),
		DisabledFeatures: knownTexts(s.DisabledFeatures),
		Solution:         s.Solution.ValueString(),
	}
}

// body is what to send for a plan. A colour or solution that the code leaves to the server is not sent back to it.
func (s settings) body(code settings) kibana.Space {
	s.Color, s.Solution = code.Color, code.Solution
	return s.space()
}

func (s settings) equal(other settings) bool {
	return s.SpaceID.Equal(other.SpaceID) && s.Name.Equal(other.Name) && s.Description.Equal(other.Description) &&
		s.Initials.Equal(other.Initials) && s.Color.Equal(other.Color) && s.ImageURL.Equal(other.ImageURL) &&
		s.DisabledFeatures.Equal(other.DisabledFeatures) && s.Solution.Equal(other.Solution)
}

func (s settings) isDefault() bool {
	return s.SpaceID.ValueString() == kibana.DefaultSpaceID
}

// hidesFeatures counts an unknown element, but not an unknown set, which may turn out empty.
func (s settings) hidesFeatures() bool {
	return len(s.DisabledFeatures.Elements()) > 0
}

// completed fills in what the plan of a new space left to the server.
func (m model) completed(stored kibana.Space) model {
	if m.Color.IsUnknown() {
		m.Color = types.StringValue(stored.Color)
	}
	if m.Solution.IsUnknown() {
		m.Solution = types.StringValue(stored.Solution)
	}
	return m
}

// refreshed is the server's space, in the prior spelling wherever Kibana only rewrote what it was sent.
func (m model) refreshed(stored kibana.Space, last featureEcho) model {
	if sameName(m.Name.ValueString(), stored.Name) {
		stored.Name = m.Name.ValueString()
	}
	stored.DisabledFeatures = last.chosenFeatures(stored)
	m.settings = newSettings(stored)
	return m
}

func textSet(texts []string) types.Set {
	elements, seen := []attr.Value{}, map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			elements, seen[text] = append(elements, types.StringValue(text)), true
		}
	}
	return types.SetValueMust(types.StringType, elements)
}

func knownTexts(set types.Set) []string {
	var texts []string
	for _, element := range set.Elements() {
		if text, ok := element.(types.String); ok && !text.IsNull() && !text.IsUnknown() {
			texts = append(texts, text.ValueString())
		}
	}
	return texts
}
