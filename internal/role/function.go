package role

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rolefile"
	"terraform-provider-kibana/internal/text/jsontext/fromterraform"
	"terraform-provider-kibana/internal/text/printable"
)

// DecodeFunctions are those that read roles as people write them.
func DecodeFunctions() []func() function.Function {
	return []func() function.Function{
		func() function.Function { return decodeRole },
		func() function.Function { return decodeRoles },
	}
}

var decodeRole = decodeFunction{
	name: "decode_role",
	definition: function.Definition{
		Summary: "Reads a role from JSON, YAML or a Console request, and refuses unknown keys",
		MarkdownDescription: "Turns a role, as the API of Kibana or of Elasticsearch takes or returns it, into an object " +
			"with the `description`, `metadata`, `elasticsearch` and `kibana` of a `kibana_role`. Terraform silently drops a " +
			"misspelled key such as `querry` from a nested attribute, which widens access; this function refuses it, with " +
			"its path.\n\n" +
			"It also refuses whatever `terraform validate` would refuse in the resource, privileges that a Kibana role " +
			"cannot hold, and `null`, except for a list in Elasticsearch's shape or an unset `optional()` attribute other than " +
			"`spaces`. `query` may be " +
			"an object. An entry without `spaces` comes out with `[\"*\"]`, as Kibana would read it. The role's name is " +
			"ignored. [Roles as files](../guides/role-files.md) has the formats and limits. Needs Terraform 1.8 or OpenTofu 1.7.",
		Parameters: []function.Parameter{function.DynamicParameter{
			Name:                "role",
			MarkdownDescription: "Text, as from `file()` or `filebase64()`, or an object.",
		}},
		Return: function.ObjectReturn{AttributeTypes: model.BodyType.AttrTypes},
	},
	refusal: "not a valid role: ",
	decode: func(ctx context.Context, data any) (attr.Value, error) {
		body, err := rolefile.Decode(data)
		if err != nil {
			return nil, err
		}
		return model.BodyType.ValueFromTerraform(ctx, body.Raw)
	},
}

var decodeRoles = decodeFunction{
	name: "decode_roles",
	definition: function.Definition{
		Summary: "Reads many roles from one text or a folder of files, by name",
		MarkdownDescription: "Gives a map from role name to what `decode_role` gives, for the `for_each` of a " +
			"`kibana_role`. A text may hold many roles: a `roles.yml`, the reply to `GET _security/role` or to Kibana's role " +
			"list, several Console requests, or several YAML documents. Built-in roles in a reply are left out, and a text " +
			"that gives no role is an error.\n\n" +
			"A role's name comes from its key, its request line or its `name`, and else from the file name without folder " +
			"and extension. Two roles with one name are an error. Each error names the file, the role, and the line or " +
			"path. [Roles as files](../guides/role-files.md) has the formats and limits. Needs Terraform 1.8 or OpenTofu 1.7.",
		Parameters: []function.Parameter{function.DynamicParameter{
			Name:                "files",
			MarkdownDescription: "One text, or a map from file name to text, as from `file()` or `filebase64()`.",
		}},
		Return: function.MapReturn{ElementType: model.BodyType},
	},
	refusal: "not valid roles: ",
	decode: func(ctx context.Context, data any) (attr.Value, error) {
		roles, err := rolefile.DecodeAll(data)
		if err != nil {
			return nil, err
		}
		bodies := make(map[string]tftypes.Value, len(roles))
		for name, body := range roles {
			bodies[name] = body.Raw
		}
		byName := types.MapType{ElemType: model.BodyType}
		return byName.ValueFromTerraform(ctx, tftypes.NewValue(byName.TerraformType(ctx), bodies))
	},
}

// decodeFunction is a function of one free-form argument.
type decodeFunction struct {
	name       string
	definition function.Definition
	// refusal starts each error.
	refusal string
	decode  func(ctx context.Context, data any) (attr.Value, error)
}

func (f decodeFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = f.name
}

func (f decodeFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = f.definition
}

func (f decodeFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var argument types.Dynamic
	resp.Error = req.Arguments.Get(ctx, &argument)
	if resp.Error != nil {
		return
	}
	result, err := f.call(ctx, argument)
	if err != nil {
		resp.Error = argumentError(0, fmt.Errorf("%s%w", f.refusal, err))
		return
	}
	resp.Result = function.NewResultData(result)
}

func (f decodeFunction) call(ctx context.Context, argument types.Dynamic) (attr.Value, error) {
	data, err := argumentData(ctx, argument)
	if err != nil {
		return nil, err
	}
	return f.decode(ctx, data)
}

// argumentData gives an argument as free-form JSON.
func argumentData(ctx context.Context, argument types.Dynamic) (any, error) {
	raw, err := argument.ToTerraformValue(ctx)
	if err != nil {
		return nil, err
	}
	return fromterraform.Data(raw)
}

// argumentError ends without punctuation, since Terraform adds a period.
func argumentError(position int64, err error) *function.FuncError {
	text := strings.TrimSuffix(printable.Lines(err.Error()), ".")
	if strings.HasSuffix(text, "?") {
		text += " If so, fix the spelling"
	}
	return function.NewArgumentFuncError(position, text)
}
