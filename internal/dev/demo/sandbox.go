package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/dev/mirror"
	"terraform-provider-kibana/internal/dev/tfcli"
)

// sandbox is a folder in which the CLI sees only the simulator.
type sandbox struct {
	options
	folder   tfcli.Folder
	endpoint string
}

// newSandbox installs the provider from a mirror, since dev_overrides would put a warning in every step.
func newSandbox(ctx context.Context, opts options, dir, endpoint string) (sandbox, error) {
	pkg, err := mirror.Load(opts.provider, "0.1.0")
	if err != nil {
		return sandbox{}, err
	}
	plugins := filepath.Join(dir, "plugins")
	if _, err := pkg.Place(plugins); err != nil {
		return sandbox{}, err
	}
	folder, err := tfcli.New(dir)
	if err = errors.Join(err, folder.Configure(mirror.CLIConfig(plugins)), folder.Write("roles.tf", roles)); err != nil {
		return sandbox{}, err
	}
	folder.Connect(endpoint, kibanasim.Username, kibanasim.Password)
	folder.Env["TF_IN_AUTOMATION"], folder.Env["TMPDIR"] = "1", dir
	folder.Env["XDG_CONFIG_HOME"] = dir // OpenTofu would otherwise create ~/.terraform.d.

	s := sandbox{options: opts, folder: folder, endpoint: endpoint}
	_, err = s.runCLI(ctx, 0, "init")
	return s, err
}

// runCLI gives all of the CLI's output, and an error if it ends with another exit code than the one wanted.
func (s sandbox) runCLI(ctx context.Context, wantExit int, args ...string) (string, error) {
	return s.run(ctx, wantExit, s.cli, slices.Insert(args, 1, "-no-color")...)
}

func (s sandbox) run(ctx context.Context, wantExit int, program string, args ...string) (string, error) {
	result, err := s.folder.Run(ctx, program, args...)
	output := result.Stdout + result.Stderr
	if err == nil && result.ExitCode != wantExit {
		err = fmt.Errorf("%s ended with exit status %d, and %d was expected:\n%s", args[0], result.ExitCode, wantExit, output)
	}
	return output, err
}
