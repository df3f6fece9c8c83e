package cli

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"syscall"

	"terraform-provider-kibana/internal/cli/export"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

const exportUsage = `Usage: terraform-provider-kibana export [-name-regex R] [-out FILE]

Prints a kibana_role resource and an import block for each custom role of a Kibana.
Roles that it skips, and access that the code cannot hold, are named on standard error.

It connects as the provider does: set KIBANA_ENDPOINT, and KIBANA_API_KEY, KIBANA_BEARER_TOKEN
or KIBANA_USERNAME and KIBANA_PASSWORD. For a private certificate authority, set KIBANA_CA_CERT.

Options:
  -name-regex R   Export only the roles whose name has a match of this RE2 expression.
  -out FILE       Write to this file, which must not exist, instead of standard output.
`

func (p Program) export(ctx context.Context, args []string) int {
	flags := flag.NewFlagSet("export", flag.ContinueOnError)
	pattern := flags.String("name-regex", "", "")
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
	if err := p.exportTo(ctx, *out, names); err != nil {
		return p.failed(err)
	}
	return exitOK
}

// exportTo writes to standard output if out is empty.
func (p Program) exportTo(ctx context.Context, out string, names *regexp.Regexp) error {
	if out != "" {
		if err := checkCreatable(out); err != nil {
			return err
		}
	}
	roles, err := p.listRoles(ctx)
	if err != nil {
		return err
	}
	result, err := export.Roles(ctx, roles, names)
	if err != nil {
		return fmt.Errorf("nothing was written: %w", err)
	}
	for _, note := range result.Notes {
		p.tell("%s", note)
	}

	switch {
	case result.Exported == 0:
		// An empty file would only stand in the way of the next try.
		p.tell("There is no role to export, so nothing was written.")
		return nil
	case out == "":
		_, err = p.Stdout.Write(result.Code)
	default:
		err = createFile(out, result.Code)
	}
	if err == nil {
		p.tell("Roles: %d exported, %d skipped.", result.Exported, result.Skipped)
	}
	return err
}

func (p Program) listRoles(ctx context.Context) ([]kibana.StoredRole, error) {
	conn, err := connection.Open(connection.Settings{}, p.Getenv, p.Version)
	if err != nil {
		return nil, err
	}
	roles, err := conn.Client.ListRoles(ctx)
	if err != nil {
		failure := connection.Failure("list the roles", err)
		return nil, fmt.Errorf("%s\n\n%s", failure.Summary(), failure.Detail())
	}
	return roles, nil
}
