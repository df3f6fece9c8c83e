// Package tfcli starts Terraform or OpenTofu for the tests, the benchmark and the demo.
package tfcli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terraform-provider-kibana/internal/dev/mirror"
	"terraform-provider-kibana/internal/text/hcltext"
)

// Folder is a root module in which programs see none of the user's Kibana and Terraform settings.
type Folder struct {
	Dir string
	// Env is added to the environment of each command.
	Env map[string]string
}

// New gives dir a versions.tf that names the provider.
func New(dir string) (Folder, error) {
	f := Folder{Dir: dir, Env: map[string]string{"CHECKPOINT_DISABLE": "1"}}
	return f, f.Write("versions.tf", mirror.RequiredProviders)
}

// Connect names the Kibana that the provider uses.
func (f Folder) Connect(endpoint, username, password string) {
	f.Env["KIBANA_ENDPOINT"], f.Env["KIBANA_USERNAME"], f.Env["KIBANA_PASSWORD"] = endpoint, username, password
}

// Write creates or replaces a file.
func (f Folder) Write(name, content string) error {
	file := filepath.Join(f.Dir, name)
	return errors.Join(os.MkdirAll(filepath.Dir(file), 0o700), os.WriteFile(file, []byte(content), 0o600))
}

// Configure sets the CLI's own configuration.
func (f Folder) Configure(cliConfig string) error {
	const name = "cli.tfrc"
	f.Env["TF_CLI_CONFIG_FILE"] = filepath.Join(f.Dir, name)
	return f.Write(name, cliConfig)
}

// Overrides links one program, at an absolute path, into dir for each of the providers. It returns the CLI
// configuration that uses those links, with no need for `init`.
func Overrides(dir, program string, addresses ...string) (cliConfig string, err error) {
	lines := ""
	for i, address := range addresses {
		// Two providers may have one name, so each has a folder.
		own := filepath.Join(dir, fmt.Sprint(i))
		err = errors.Join(err, os.MkdirAll(own, 0o700), os.Symlink(program, filepath.Join(own, "terraform-provider-"+path.Base(address))))
		lines += fmt.Sprintf("    %s = %s\n", hcltext.Quote(address), hcltext.Quote(own))
	}
	return "provider_installation {\n  dev_overrides {\n" + lines + "  }\n}\n", err
}

// IsSetting reports whether an environment variable, or a NAME=value, steers the CLI or the provider.
func IsSetting(name string) bool {
	return strings.HasPrefix(name, "KIBANA_") || strings.HasPrefix(name, "TF_")
}

// Command prepares a program to run in the folder.
func (f Folder) Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.Env = f.Dir, slices.DeleteFunc(os.Environ(), IsSetting)
	for name, value := range f.Env {
		command.Env = append(command.Env, name+"="+value)
	}
	// Ctrl-C reaches the CLI by itself. Killing it would leave the provider's process running.
	command.Cancel, command.WaitDelay = nil, 30*time.Second
	return command
}

// Result is how a program ended.
type Result struct {
	Stdout, Stderr string
	ExitCode       int
	// CPU includes the processes that the program waited for.
	Wall, CPU time.Duration
}

// Run runs a program to its end. It fails only if the program did not start or ctx ended.
func (f Folder) Run(ctx context.Context, program string, args ...string) (Result, error) {
	var stdout, stderr strings.Builder
	command := f.Command(ctx, program, args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	start := time.Now()
	err := command.Run()
	state := command.ProcessState
	switch {
	case ctx.Err() != nil:
		return Result{}, context.Cause(ctx)
	case state == nil:
		return Result{}, err
	}
	return Result{
		Stdout: stdout.String(), Stderr: stderr.String(), ExitCode: state.ExitCode(),
		Wall: time.Since(start), CPU: state.UserTime() + state.SystemTime(),
	}, nil
}

// Expect is Run, and also fails if the exit code is not the one wanted.
func (f Folder) Expect(ctx context.Context, exitCode int, program string, args ...string) (Result, error) {
	result, err := f.Run(ctx, program, args...)
	if err == nil && result.ExitCode != exitCode {
		output := result.Stdout + result.Stderr
		err = fmt.Errorf("%s ended with exit status %d, and %d was expected:\n%s",
			args[0], result.ExitCode, exitCode, output[max(0, len(output)-2000):])
	}
	return result, err
}
