package role

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

const (
	summaryNameRegex = "Invalid name_regex"

	aboutNameRegex = "Keeps only the roles whose name has a match of this RE2 expression. Anchor it with `^` and `$` to " +
		"match whole names."
	aboutIncludeReserved = "Whether to include Elasticsearch's built-in roles, such as `superuser`. Defaults to `false`."
)

// filter is the configuration that kibana_roles and the list resource share.
type filter struct {
	name            *regexp.Regexp
	includeReserved bool
}

// filterOf reads an unknown argument as left out, so that it serves validation too.
func filterOf(ctx context.Context, config tfsdk.Config, diags *diag.Diagnostics) filter {
	var (
		pattern  types.String
		reserved types.Bool
	)
	diags.Append(config.GetAttribute(ctx, path.Root("name_regex"), &pattern)...)
	diags.Append(config.GetAttribute(ctx, path.Root("include_reserved"), &reserved)...)
	name, err := regexp.Compile(pattern.ValueString())
	if err != nil {
		diags.AddAttributeError(path.Root("name_regex"), summaryNameRegex, fmt.Sprintf("name_regex must be a regular "+
			`expression, such as "^team-", not a wildcard pattern: %s.`, err))
	}
	return filter{name: name, includeReserved: reserved.ValueBool()}
}

// listFiltered reads the roles that a configuration selects, live, sorted by name.
func listFiltered(ctx context.Context, conn *connection.Connection, config tfsdk.Config, diags *diag.Diagnostics) []kibana.StoredRole {
	const action = "list the roles"
	selected := filterOf(ctx, config, diags)
	if conn == nil {
		diags.Append(connection.NotKnownError(action))
	}
	if diags.HasError() {
		return nil
	}
	roles, err := conn.Client.ListRoles(ctx)
	if err != nil {
		diags.Append(connection.Failure(action, err))
	}
	roles = slices.DeleteFunc(roles, func(role kibana.StoredRole) bool {
		return (role.Reserved && !selected.includeReserved) || !selected.name.MatchString(role.Name)
	})
	slices.SortFunc(roles, func(a, b kibana.StoredRole) int { return strings.Compare(a.Name, b.Name) })
	return roles
}
