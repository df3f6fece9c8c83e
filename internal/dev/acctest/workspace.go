package acctest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-kibana/internal/dev/tfcli"
	"terraform-provider-kibana/internal/provider"
)

// Workspace is a folder in which the CLI runs the built provider, as a user would. It needs no `init`.
type Workspace struct {
	tfcli.Folder
	t testing.TB
}

// NewWorkspace makes a folder that holds only versions.tf. With a nil backend, no Kibana is named.
func NewWorkspace(t testing.TB, b *Backend) *Workspace {
	t.Helper()
	folder, err := tfcli.New(t.TempDir())
	w := &Workspace{Folder: folder, t: t}
	w.check(err)
	if b != nil {
		w.Connect(b.URL, b.Username, b.Password)
	}
	// Making certificates for each of the provider's processes is a third of the cost of a small plan.
	w.Env["TF_DISABLE_PLUGIN_TLS"] = "1"
	w.StandIn()
	return w
}

func (w *Workspace) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// StandIn lets the provider's binary answer for other providers too, which a state may name.
func (w *Workspace) StandIn(addresses ...string) {
	w.t.Helper()
	overrides, err := tfcli.Overrides(w.t.TempDir(), Binary(w.t), append(addresses, provider.Address)...)
	w.check(errors.Join(err, w.Configure(overrides)))
}

// Write creates or replaces a file of the workspace.
func (w *Workspace) Write(name, content string) {
	w.t.Helper()
	w.check(w.Folder.Write(name, content))
}

// Read returns a file of the workspace.
func (w *Workspace) Read(name string) string {
	w.t.Helper()
	content, err := os.ReadFile(filepath.Join(w.Dir, name))
	w.check(err)
	return string(content)
}

// Config replaces main.tf, formatting as fmt.Sprintf does if there are arguments.
func (w *Workspace) Config(config string, args ...any) *Workspace {
	w.t.Helper()
	if len(args) > 0 {
		config = fmt.Sprintf(config, args...)
	}
	w.Write("main.tf", config)
	return w
}

// Command prepares a program to run in the workspace, with its environment.
func (w *Workspace) Command(program string, args ...string) *exec.Cmd {
	// Not the test's context, which has ended by the time that cleanups run.
	return w.Folder.Command(context.Background(), program, args...)
}

// Run runs the CLI, and keeps its output as text.
func (w *Workspace) Run(args ...string) Result {
	w.t.Helper()
	return w.run(CLI(w.t), args...)
}

// RunProvider runs the provider's binary as a command.
func (w *Workspace) RunProvider(args ...string) Result {
	w.t.Helper()
	return w.run(Binary(w.t), args...)
}

func (w *Workspace) run(program string, args ...string) Result {
	w.t.Helper()
	result, err := w.Folder.Run(context.Background(), program, args...)
	w.check(err)
	return Result{Stdout: result.Stdout, Stderr: result.Stderr, ExitCode: result.ExitCode, t: w.t}
}

// Validate runs `validate`, and decodes its diagnostics.
func (w *Workspace) Validate() Result {
	w.t.Helper()
	return w.Run("validate", "-json").decoded()
}

// Plan runs `plan`, and decodes its diagnostics and changes.
func (w *Workspace) Plan(args ...string) Result {
	w.t.Helper()
	return w.Run(append([]string{"plan", "-json", "-input=false"}, args...)...).decoded()
}

// Apply runs `apply`, and decodes its diagnostics and planned changes.
func (w *Workspace) Apply(args ...string) Result {
	w.t.Helper()
	return w.Run(append([]string{"apply", "-json", "-auto-approve"}, args...)...).decoded()
}

// Converge applies, and then wants an empty plan, both quietly.
func (w *Workspace) Converge(args ...string) {
	w.t.Helper()
	w.Apply(args...).Quiet()
	w.Plan(args...).Quiet().WantChanges(nil)
}

// State maps the address of each resource of the root module to its attributes.
func (w *Workspace) State() map[string]map[string]any {
	w.t.Helper()
	var state tfjson.State
	w.check(state.UnmarshalJSON([]byte(w.Run("show", "-json").OK().Stdout)))
	resources := map[string]map[string]any{}
	if state.Values != nil {
		for _, resource := range state.Values.RootModule.Resources {
			resources[resource.Address] = resource.AttributeValues
		}
	}
	return resources
}

// WantInState wants the state to have a resource, or to lack it.
func (w *Workspace) WantInState(address string, want bool) {
	w.t.Helper()
	if _, got := w.State()[address]; got != want {
		w.t.Fatalf("%s in the state: got %t, want %t", address, got, want)
	}
}

// Output is the JSON of an output value, compact and with sorted keys.
func (w *Workspace) Output(name string) string {
	w.t.Helper()
	return strings.TrimSpace(w.Run("output", "-json", name).OK().Stdout)
}

// WriteState gives the workspace a state with one resource of another provider, at an address such as TYPE.LABEL.
func (w *Workspace) WriteState(providerAddress, address string, schemaVersion int64, attributes string) {
	w.t.Helper()
	w.Write("terraform.tfstate", stateOf(Stored{Provider: providerAddress, Address: address, SchemaVersion: schemaVersion, Attributes: attributes}))
}

// HasVersion is HasCLI.
func (w *Workspace) HasVersion(terraform, openTofu string) bool {
	w.t.Helper()
	return HasCLI(w.t, terraform, openTofu)
}

// NeedVersion is NeedCLI.
func (w *Workspace) NeedVersion(terraform, openTofu string) {
	w.t.Helper()
	NeedCLI(w.t, terraform, openTofu)
}
