package cli

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"terraform-provider-kibana/internal/cli/export"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

const exportUsage = `Usage: terraform-provider-kibana export [-name-regex R] [-spaces] [-replace-deprecated] [-out FILE]

Prints a kibana_role resource and an import block for each custom role of a Kibana.
Roles that it skips, and access that the code cannot hold, are named on standard error.

It connects as the provider does: set KIBANA_ENDPOINT, and KIBANA_API_KEY, KIBANA_BEARER_TOKEN
or KIBANA_USERNAME and KIBANA_PASSWORD. For a private certificate authority, set KIBANA_CA_CERT.
It also reads KIBANA_HEADERS (a JSON object), KIBANA_TLS_SERVER_NAME, KIBANA_REQUEST_TIMEOUT
and KIBANA_MAX_RETRIES.

Options:
  -name-regex R   Export only the roles whose name has a match of this RE2 expression.
  -spaces         Also export every space, as kibana_space.
    -replace-deprecated
                  Write the server's successors of deprecated feature ids. They can grant more,
                  which the next plan shows.
  -out FILE       Write to this file, which must not exist, instead of standard output.
`

type exportOptions struct {
	withSpaces, replacesDeprecated bool
}

func (p Program) export(ctx context.Context, args []string) int {
	flags := flag.NewFlagSet("export", flag.ContinueOnError)
	pattern := flags.String("name-regex", "", "")
	var options exportOptions
	flags.BoolVar(&options.withSpaces, "spaces", false, "")
	flags.BoolVar(&options.replacesDeprecated, "replace-deprecated", false, "")
	out := flags.String("out", "", "")
	if code, done := p.parse(flags, args, exportUsage); done {
		return code
	}
	if flags.NArg() > 0 {
		return p.misused(exportUsage, "export takes only options, but %q follows", flags.Arg(0))
	}
	names, err := regexp.Compile(*pattern)
	if err != nil {
		return p.misused(exportUsage, `-name-regex must be a regular expression, such as "^team-", not a wildcard `+
			"pattern: %s", err)
	}

	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := p.exportTo(ctx, *out, names, options); err != nil {
		return p.failed(err)
	}
	return exitOK
}

// exportTo writes to standard output if out is empty.
func (p Program) exportTo(ctx context.Context, out string, names *regexp.Regexp, options exportOptions) error {
	if out != "" {
		if err := checkCreatable(out); err != nil {
			return err
		}
	}
	roles, spaces, err := p.readForExport(ctx, names, options)
	if err != nil {
		return err
	}
	for _, note := range slices.Concat(spaces.Notes, roles.Notes) {
		p.tell("%s", note)
	}

	code := slices.Concat(spaces.Code, roles.Code)
	if spaces.Exported > 0 && roles.Exported > 0 {
		code = slices.Insert(code, len(spaces.Code), '\n')
	}
	switch {
	case len(code) == 0:
		// An empty file would only stand in the way of the next try.
		p.tell("There is no role to export, so nothing was written.")
		return nil
	case out == "":
		_, err = p.Stdout.Write(code)
	default:
		err = createFile(out, code)
	}
	if err != nil {
		return err
	}
	if options.withSpaces {
		p.tell("Spaces: %d exported, %d skipped.", spaces.Exported, spaces.Skipped)
	}
	p.tell("Roles: %d exported, %d skipped.", roles.Exported, roles.Skipped)
	return nil
}

func (p Program) readForExport(ctx context.Context, names *regexp.Regexp, options exportOptions) (roles, spaces export.Result, err error) {
	conn, stored, err := p.connectAndListRoles(ctx)
	if err != nil {
		return roles, spaces, err
	}
	if options.withSpaces {
		all, err := conn.Client.ListSpaces(ctx)
		if err != nil {
			return roles, spaces, connection.CommandFailure("list the spaces", err)
		}
		spaces = export.Spaces(all)
	}
	if options.replacesDeprecated {
		if err := p.replaceDeprecated(ctx, conn, stored, names); err != nil {
			return roles, spaces, err
		}
	}
	roles, err = export.Roles(ctx, stored, names)
	if err != nil {
		err = fmt.Errorf("nothing was written: %w", err)
	}
	return roles, spaces, err
}

func (p Program) replaceDeprecated(ctx context.Context, conn *connection.Connection, roles []kibana.StoredRole, names *regexp.Regexp) error {
	const ignores = "Kibana before " + kibana.SuccessorsSince + " ignores -replace-deprecated"
	release, releaseErr := conn.Release(ctx)
	if releaseErr == nil && release.Predates(kibana.SuccessorsSince) {
		p.tell("No feature id was replaced: %s, and this one is %s.", ignores, release.Version)
		return nil
	}
	withSuccessors, err := conn.Client.TryListRolesWithSuccessors(ctx)
	if err != nil {
		return connection.CommandFailure("list the successors of deprecated feature ids", err)
	}
	notes := export.ReplaceDeprecated(roles, withSuccessors, names)
	switch {
	case len(notes) > 0:
		p.tell("%s", strings.Join(notes, "\n"))
	case releaseErr == nil:
		p.tell("No role has a deprecated feature id.")
	default:
		p.tell("No feature id was replaced. Either none is deprecated, or the server is too old: %s.", ignores)
	}
	return nil
}
