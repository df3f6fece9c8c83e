package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
)

var (
	_ list.ListResourceWithConfigure      = (*roleResource)(nil)
	_ list.ListResourceWithValidateConfig = (*roleResource)(nil)
)

// NewListResource makes the kibana_role of `terraform query`.
func NewListResource() list.ListResource {
	return &roleResource{}
}

func (*roleResource) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists roles for `terraform query`, which can write their configuration and `import` blocks. " +
			"Needs Terraform 1.14.",
		Attributes: map[string]schema.Attribute{
			"name_regex":       schema.StringAttribute{Optional: true, MarkdownDescription: aboutNameRegex},
			"include_reserved": schema.BoolAttribute{Optional: true, MarkdownDescription: aboutIncludeReserved + " They cannot be imported."},
		},
	}
}

func (*roleResource) ValidateListResourceConfig(ctx context.Context, req list.ValidateConfigRequest, resp *list.ValidateConfigResponse) {
	filterOf(ctx, req.Config, &resp.Diagnostics)
}

func (r *roleResource) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var diags diag.Diagnostics
	roles := listFiltered(ctx, r.conn, req.Config, &diags)
	if diags.HasError() {
		stream.Results = list.ListResultsStreamDiagnostics(diags)
		return
	}
	if req.Limit > 0 && int64(len(roles)) > req.Limit {
		roles = roles[:req.Limit]
	}

	stream.Results = func(push func(list.ListResult) bool) {
		for _, stored := range roles {
			result := req.NewListResult(ctx)
			result.DisplayName = stored.Name
			result.Diagnostics.Append(setIdentity(ctx, result.Identity, stored.Name)...)
			if req.IncludeResource {
				if role, ok := readModel(stored, true, &result.Diagnostics); ok {
					result.Resource.Raw = role.Raw
				}
			}
			if !push(result) {
				return
			}
		}
	}
}
