package role

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rolefile"
)

type excessFunction struct{}

// NewExcessFunction makes provider::kibana::excess_access.
func NewExcessFunction() function.Function {
	return excessFunction{}
}

func (excessFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "excess_access"
}

func (excessFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Lists what a role grants beyond a limit",
		MarkdownDescription: "Gives one line for each thing that `role` grants and `limit` does not, so an empty list means " +
			"that the role is within the limit. What cannot be decided is listed too. It is for `postcondition`, `check` " +
			"and `terraform test`.\n\nEach argument is a `kibana_role` resource or data source, anything that `decode_role` " +
			"reads or returns, or a list of those, which count as held together by one user. The function asks no " +
			"server, so it compares Kibana privileges by name. Needs Terraform 1.8 or OpenTofu 1.7.",
		Parameters: []function.Parameter{
			function.DynamicParameter{Name: "role", MarkdownDescription: "The role, or list of roles, to judge."},
			function.DynamicParameter{Name: "limit", MarkdownDescription: "The role, or list of roles, that grants all that is allowed."},
		},
		Return: function.ListReturn{ElementType: types.StringType},
	}
}

func (excessFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var arguments [2]types.Dynamic
	resp.Error = req.Arguments.Get(ctx, &arguments[0], &arguments[1])
	if resp.Error != nil {
		return
	}
	var sides [2][]access.Role
	for i, argument := range arguments {
		var err error
		sides[i], err = rolesToCompare(ctx, argument)
		if err != nil {
			resp.Error = argumentError(int64(i), err)
			return
		}
	}

	granted, allowed := access.Of(sides[0]...), access.Of(sides[1]...)
	texts := []string{}
	for _, line := range wording.Excess(granted.Minus(allowed).Describe(nil)) {
		texts = append(texts, line.Text)
	}
	resp.Error = resp.Result.Set(ctx, texts)
}

func rolesToCompare(ctx context.Context, argument types.Dynamic) ([]access.Role, error) {
	data, err := argumentData(ctx, argument)
	if err != nil {
		return nil, err
	}
	items, isList := data.([]any)
	if !isList {
		items = []any{data}
	}

	roles := make([]access.Role, len(items))
	for i, item := range items {
		roles[i], err = roleToCompare(item)
		switch {
		case err != nil && isList:
			return nil, fmt.Errorf("element %d is not a valid role: %w", i, err)
		case err != nil:
			return nil, fmt.Errorf("not a valid role: %w", err)
		}
	}
	return roles, nil
}

func roleToCompare(data any) (access.Role, error) {
	members, _ := data.(map[string]any)
	unmanaged, isResource := members["unmanaged_privileges"]
	if !isResource {
		return rolefile.DecodeAccess(data)
	}

	// The rules do not apply: a server can hold a role that they refuse, and it grants access all the same.
	for _, key := range []string{"id", "name", "description", "metadata", "reserved", "unmanaged_privileges"} {
		delete(members, key)
	}
	body, err := model.BodyShape.Decode(members)
	if err != nil {
		return access.Role{}, err
	}
	role := model.BodyAccess(body)
	privileges, _ := unmanaged.([]any)
	for _, privilege := range privileges {
		role.Unmanaged = append(role.Unmanaged, fmt.Sprint(privilege))
	}
	return role, nil
}
