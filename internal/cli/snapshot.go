package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"

	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/text/printable"
)

const snapshotUsage = `Usage: terraform-provider-kibana snapshot [-with FILE]... [-elasticsearch] [-o FILE]

Writes the roles and their holders as sorted JSON, to keep in git. who-can and what-can read it with
-with, and review -since shows what has changed since. It has no password, key or sensitive value,
and no user's email or full name. It does have the values that rules and queries test.

` + aboutConnecting + `

Options:
` + sourcesUsage + `  -o FILE          Write to FILE, and not to standard output. It replaces only an earlier snapshot.

Exit codes:
  0   The snapshot was written.
  1   A server could not be read, or the file could not be written.
  2   The options or a file are wrong.
`

func (p Program) snapshot(ctx context.Context, args []string) int {
	flags := flag.NewFlagSet("snapshot", flag.ContinueOnError)
	from, path := sourcesOf(flags), single(flags, "o")
	if code, done := p.parse(flags, args, snapshotUsage); done {
		return code
	}
	if flags.NArg() > 0 {
		return p.misused(snapshotUsage, "snapshot takes only options, but %q follows", flags.Arg(0))
	}
	known, _, err := p.readAll(ctx, from)
	if err != nil {
		return p.unread(err)
	}
	text, hasLeftOut := known.Snapshot()
	for _, note := range known.Notes {
		p.tell("%s", note.Spell(printable.Line))
	}
	if hasLeftOut {
		p.tell("Warning: Sensitive values are left out. The roles and holders that have them are saved as not known.")
	}
	if !known.HasHolders {
		p.tell("Warning: The snapshot has only roles. For those who hold them, add -elasticsearch.")
	}
	if *path == "" {
		return p.print(string(text))
	}
	if err := replaceSnapshot(*path, text, known.HasHolders); err != nil {
		return p.failed(err)
	}
	return exitOK
}

// replaceSnapshot leaves the earlier one whole if it fails.
func replaceSnapshot(path string, text []byte, hasHolders bool) error {
	earlier, err := os.ReadFile(path)
	switch isSnapshot, hadHolders := inventory.IsSnapshot(earlier); {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write %s: %w", path, err)
	case len(earlier) > 0 && !isSnapshot:
		return fmt.Errorf("%s exists and is no snapshot; remove it, or choose another name", path)
	case hadHolders && !hasHolders:
		return fmt.Errorf("%s has holders, which would be lost; add -elasticsearch, or choose another name", path)
	}
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	if err := createFile(draft, text); err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return errors.Join(err, os.Remove(draft))
	}
	return nil
}
