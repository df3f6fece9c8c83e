package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

func TestMain(m *testing.M) { acctest.Main(m) }

// asUser gives the test a user's settings that would spoil the demo, and wants their folders and Kibana untouched.
func asUser(t *testing.T) options {
	t.Helper()
	theirKibana := acctest.NewSimulator(t, kibanasim.Config{})
	opts := options{cli: acctest.CLI(t), provider: acctest.Binary(t)}

	// Not t.TempDir, whose name is too long for the path of the provider's socket.
	home, err := os.MkdirTemp("", "")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(home)
	for name, value := range map[string]string{
		"HOME":            home,
		"TMPDIR":          home,
		"KIBANA_ENDPOINT": theirKibana.URL,
		"KIBANA_API_KEY":  "id:key",
		"TF_CLI_ARGS":     "-no-such-flag",
		"TF_LOG_PATH":     filepath.Join(home, "terraform.log"),
	} {
		t.Setenv(name, value)
	}
	t.Cleanup(func() {
		if left, err := os.ReadDir(home); err != nil || len(left) > 0 {
			t.Errorf("the demo left %v behind (error %v)", left, err)
		}
		if requests := theirKibana.Sim.Requests(); len(requests) > 0 {
			t.Errorf("the user's Kibana got %d requests", len(requests))
		}
		if err := os.RemoveAll(home); err != nil {
			t.Error(err)
		}
	})
	return opts
}

func TestAccDemo(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), asUser(t), &out); err != nil {
		t.Fatalf("%v, after:\n%s", err, &out)
	}
	story := regexp.MustCompile(`(?s)4 added.*Warning: Role "analyst" gains access \(high\).*\+ every document of sales-\*: its query no` +
		`.*review -fail-on high.*High gains.*0 to add, 1 to change.*Role "marketing_viewer" loses access.*\n  - .*dashboard` +
		`.*0 added, 1 changed.*No changes\.`)
	// make prints a line of its own.
	if !story.MatchString(out.String()) || strings.Count(out.String(), "\n") >= 100 {
		t.Errorf("want under 100 lines that match %s, got:\n%s", story, &out)
	}
}

func TestAccDemoReportsAFailedStep(t *testing.T) {
	// Any Go program can be installed as a provider, and this one then fails to start as one.
	notAProvider, err := exec.CommandContext(t.Context(), "go", "tool", "-n", "link").Output()
	if err != nil {
		t.Fatal(err)
	}
	opts := asUser(t)
	opts.provider = strings.TrimSpace(string(notAProvider))
	err = run(t.Context(), opts, new(strings.Builder))
	if err == nil || !strings.Contains(err.Error(), "step 1: apply ended with exit status 1") || !strings.Contains(err.Error(), "Error: ") {
		t.Errorf("got error %v", err)
	}
}

// interrupter cancels the demo at its first output.
type interrupter context.CancelFunc

func (cancel interrupter) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestAccDemoStopsWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := run(ctx, asUser(t), interrupter(cancel)); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}
