package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/connection"
)

var _ datasource.DataSourceWithValidateConfig = (*rolesDataSource)(nil)

type rolesDataSource struct {
	connection.DataSource
}

// NewListDataSource makes the data source kibana_roles.
func NewListDataSource() datasource.DataSource {
	return &rolesDataSource{connection.DataSource{TypeName: "kibana_roles"}}
}

var rolesSchema = schema.Schema{
	MarkdownDescription: "Reads many roles in one request, to audit them or to find those that Terraform does not manage.",
	Attributes: map[string]schema.Attribute{
		"name_regex":       schema.StringAttribute{Optional: true, MarkdownDescription: aboutNameRegex},
		"include_reserved": schema.BoolAttribute{Optional: true, MarkdownDescription: aboutIncludeReserved},
		"names": schema.SetAttribute{
			ElementType: types.StringType, Computed: true, MarkdownDescription: "The names of the selected roles.",
		},
		"roles": schema.MapNestedAttribute{
			NestedObject:        schema.NestedAttributeObject{Attributes: dataAttributes()},
			Computed:            true,
			MarkdownDescription: "The selected roles, by name.",
		},
	},
}

func (*rolesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = rolesSchema
}

func (*rolesDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	filterOf(ctx, req.Config, &resp.Diagnostics)
}

func (d *rolesDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	names, roles := []tftypes.Value{}, map[string]tftypes.Value{}
	for _, stored := range listFiltered(ctx, d.Conn, req.Config, &resp.Diagnostics) {
		if role, ok := readModel(stored, true, &resp.Diagnostics); ok {
			names = append(names, role.Get("name").Raw)
			roles[stored.Name] = dataValue(role, stored.Reserved)
		}
	}
	var state map[string]tftypes.Value
	if err := req.Config.Raw.Copy().As(&state); err != nil {
		resp.Diagnostics.AddError(summaryUnusable, err.Error())
		return
	}
	state["names"] = tftypes.NewValue(state["names"].Type(), names)
	state["roles"] = tftypes.NewValue(state["roles"].Type(), roles)
	resp.State.Raw = tftypes.NewValue(req.Config.Raw.Type(), state)
}
