package provider_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

func TestMain(m *testing.M) { acctest.Main(m) }

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// Each folder of testdata/released has a configuration and the state that a release wrote for it. Neither is ever edited.
func TestAccReleasedStatePlansEmpty(t *testing.T) {
	t.Parallel()
	states, err := filepath.Glob("testdata/released/*/state.json")
	if err != nil || len(states) == 0 {
		t.Fatalf("no released state: %v", err)
	}
	for _, state := range states {
		w := acctest.NewWorkspace(t, acctest.NewSimulator(t, kibanasim.Config{}))
		// A first apply fills the server; its state is then swapped for the released one.
		w.Config(read(t, filepath.Join(filepath.Dir(state), "main.tf"))).Apply().Quiet()
		current := w.State()
		released := read(t, state)
		w.Write("terraform.tfstate", released)
		addedSince := cmpopts.IgnoreMapEntries(func(key string, _ any) bool {
			return !strings.Contains(key, ".") && !strings.Contains(released, strconv.Quote(key))
		})

		// Without a refresh, nothing can fill in what an upgrade has lost.
		w.Plan("-refresh=false").Quiet().WantChanges(nil)
		w.Apply().Quiet().WantChanges(nil)
		if diff := cmp.Diff(current, w.State(), addedSince); diff != "" {
			t.Errorf("%s (-new +upgraded):\n%s", state, diff)
		}
	}
}
