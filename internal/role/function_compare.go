package role

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rolefile"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/text/printable"
)

// comparingFunction takes two roles, or lists of roles, and gives lines.
type comparingFunction struct {
	name       string
	definition function.Definition
	// compare fails only for its second argument.
	compare func(first, second []access.Role) ([]wording.Line, error)
}

const aboutArguments = "\n\nEach argument is a `kibana_role` resource or data source, anything that `decode_role` " +
	"reads or returns, or a list of those, which count as held together by one user. The function asks no " +
	"server, so it compares Kibana privileges by name. Needs Terraform 1.8 or OpenTofu 1.7."

// NewExcessFunction makes provider::kibana::excess_access.
func NewExcessFunction() function.Function {
	return comparingFunction{
		name: "excess_access",
		definition: function.Definition{
			Summary: "Lists what a role grants beyond a limit",
			MarkdownDescription: "Gives one line for each thing that `role` grants and `limit` does not, so an empty list means " +
				"that the role is within the limit. What cannot be decided is listed too. It is for `postcondition`, `check` " +
				"and `terraform test`." + aboutArguments,
			Parameters: []function.Parameter{
				function.DynamicParameter{Name: "role", MarkdownDescription: "The role, or list of roles, to judge."},
				function.DynamicParameter{Name: "limit", MarkdownDescription: "The role, or list of roles, that grants all that is allowed."},
			},
		},
		compare: func(granted, allowed []access.Role) ([]wording.Line, error) {
			return wording.Excess(access.Of(granted...).Minus(access.Of(allowed...)).Describe(nil, nil)), nil
		},
	}
}

// NewCommonFunction makes provider::kibana::common_access.
func NewCommonFunction() function.Function {
	return comparingFunction{
		name: "common_access",
		definition: function.Definition{
			Summary: "Lists what two roles both grant",
			MarkdownDescription: "Gives one line for each grant of `a` that has anything of `b`, or may. So an empty list proves that " +
				"`a` grants none of it. In `b`, `read` means any action that returns documents, an update too, or that " +
				"gives them a new name. A pattern or an action of `b` that seems mistyped gives the first line, and an empty `b` is an error. " +
				"See [Protected data](../guides/protected-data.md)." + aboutArguments,
			Parameters: []function.Parameter{
				function.DynamicParameter{Name: "a", MarkdownDescription: "The role, or list of roles, to judge."},
				function.DynamicParameter{Name: "b", MarkdownDescription: "The access to look for, written as a role or a list of roles."},
			},
		},
		compare: func(granted, sought []access.Role) ([]wording.Line, error) {
			concern, err := access.About(sought...)
			if err != nil {
				return nil, err
			}
			if len(sought) == 0 {
				return nil, errors.New("it is an empty list, so nothing would be found")
			}
			// A function cannot warn, and an empty list is taken for proof.
			var doubts []wording.Line
			for _, role := range sought {
				if err := access.CheckNotEmpty(role); err != nil {
					return nil, fmt.Errorf("nothing would be found: %w", err)
				}
				for _, finding := range rules.CheckSought(role) {
					doubts = append(doubts, wording.Line{Text: "b may not name what was meant: " + printable.Line(finding)})
				}
			}
			return append(doubts, wording.Common(access.Of(granted...).Common(concern))...), nil
		},
	}
}

func (f comparingFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = f.name
}

func (f comparingFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = f.definition
	resp.Definition.Return = function.ListReturn{ElementType: types.StringType}
}

func (f comparingFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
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

	lines, err := f.compare(sides[0], sides[1])
	if err != nil {
		resp.Error = argumentError(1, err)
		return
	}
	texts := []string{}
	for _, line := range lines {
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
