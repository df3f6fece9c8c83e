// Package acctest runs tests through the real Terraform or OpenTofu CLI, against the simulator or a real Kibana.
package acctest

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/tfcli"
	"terraform-provider-kibana/internal/provider"
)

// gcPercent trades memory for time, as the provider does.
const gcPercent = 400

// scratch holds the provider's binary for the length of a test binary's run.
var scratch string

// Main is the TestMain of every package that runs the CLI. It hides the user's Kibana and Terraform settings from the
// tests, and seeds property tests unless -rapid.seed is given.
func Main(m *testing.M) {
	debug.SetGCPercent(gcPercent)
	var err error
	scratch, err = os.MkdirTemp("", "terraform-provider-kibana-test")
	if err == nil {
		err = isolate()
	}
	code := 1
	if err == nil {
		code = m.Run()
	}
	if err = errors.Join(err, os.RemoveAll(scratch)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		code = 1
	}
	os.Exit(code)
}

func isolate() error {
	var errs []error
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		ours := strings.HasPrefix(name, "KIBANA_ACC_") || strings.HasPrefix(name, "TF_ACC")
		if !ours && tfcli.IsSetting(name) {
			errs = append(errs, os.Unsetenv(name))
		}
	}

	address := strings.Split(provider.Address, "/")
	cliConfig := filepath.Join(scratch, "cli.tfrc")
	overrides, err := tfcli.Overrides(filepath.Join(scratch, "peers"), binaryPath(), Elasticstack, Disaster37)
	errs = append(errs, err, os.WriteFile(cliConfig, []byte(overrides), 0o600))
	for name, value := range map[string]string{
		"CHECKPOINT_DISABLE":        "1",
		"TF_CLI_CONFIG_FILE":        cliConfig,
		"TF_ACC_PROVIDER_HOST":      address[0],
		"TF_ACC_PROVIDER_NAMESPACE": address[1],
		// The suite starts the CLI thousands of times, each for a moment, and tests already fill the processors.
		"GOGC":       strconv.Itoa(gcPercent),
		"GOMAXPROCS": "1",
	} {
		errs = append(errs, os.Setenv(name, value))
	}
	for _, name := range []string{"terraform", "tofu"} {
		if path, err := exec.LookPath(name); err == nil && os.Getenv(cliVariable) == "" {
			errs = append(errs, os.Setenv(cliVariable, path))
		}
	}

	if flag.Lookup("rapid.seed") != nil {
		errs = append(errs, flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true"))
	}
	return errors.Join(errs...)
}
