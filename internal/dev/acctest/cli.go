package acctest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/go-version"

	"terraform-provider-kibana/internal/dev/tfcli"
)

const cliVariable = "TF_ACC_TERRAFORM_PATH"

var cliTestName = regexp.MustCompile(`^TestAcc[A-Z]`)

// CLI is the path of the terraform or tofu under test.
func CLI(t testing.TB) string {
	t.Helper()
	if name := t.Name(); strings.HasPrefix(name, "Test") && !cliTestName.MatchString(name) {
		t.Fatal("a test that runs the CLI must be named TestAcc...")
	}
	path := os.Getenv(cliVariable)
	if path == "" || scratch == "" {
		t.Fatal("this test needs acctest.Main, and terraform or tofu on PATH or in " + cliVariable + "; `make test` provides one")
	}
	return path
}

var cliVersion = sync.OnceValues(func() (tfcli.Result, error) {
	return tfcli.Folder{Dir: scratch}.Expect(context.Background(), 0, os.Getenv(cliVariable), "version")
})

// HasCLI reports whether the CLI is at least that new. OpenTofu numbers its releases apart; "" means none will do.
func HasCLI(t testing.TB, terraform, openTofu string) bool {
	t.Helper()
	CLI(t)
	result, err := cliVersion()
	if err != nil {
		t.Fatal(err)
	}
	fields := strings.Fields(result.Stdout)
	need := terraform
	if fields[0] == "OpenTofu" {
		need = openTofu
	}
	return need != "" && atLeast(fields[1], need)
}

// NeedCLI skips the test unless HasCLI.
func NeedCLI(t testing.TB, terraform, openTofu string) {
	t.Helper()
	if !HasCLI(t, terraform, openTofu) {
		t.Skipf("the CLI lacks this feature, which came with Terraform %s", terraform)
	}
}

func atLeast(running, release string) bool {
	return !version.Must(version.NewVersion(running)).Core().LessThan(version.Must(version.NewVersion(release)))
}

func binaryPath() string {
	return filepath.Join(scratch, "bin", "terraform-provider-kibana")
}

var buildProvider = sync.OnceValue(func() error {
	if err := os.Mkdir(filepath.Dir(binaryPath()), 0o700); err != nil {
		return err
	}
	// Unlike `go build`, `go run` caches what it links, so that not every package's tests link the provider again.
	build := exec.CommandContext(context.Background(), "go", "run", "-exec", "cp", "terraform-provider-kibana", binaryPath())
	build.Env = append(os.Environ(), "GOMAXPROCS=")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the provider: %w\n%s", err, output)
	}
	return nil
})

// Binary is the path of the provider, built from this checkout.
func Binary(t testing.TB) string {
	t.Helper()
	if scratch == "" {
		t.Fatal("this test needs acctest.Main")
	}
	if err := buildProvider(); err != nil {
		t.Fatal(err)
	}
	return binaryPath()
}
