package cli_test

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/provider"
)

func TestMain(m *testing.M) { acctest.Main(m) }

// wantRun wants each stream to have its fragment, or for "" to be empty.
func wantRun(t *testing.T, got acctest.Result, code int, stdout, stderr string) {
	t.Helper()
	has := func(stream, fragment string) bool {
		return strings.Contains(stream, fragment) && (fragment != "" || stream == "")
	}
	if got.ExitCode != code || !has(got.Stdout, stdout) || !has(got.Stderr, stderr) {
		t.Errorf("want exit code %d, stdout %q and stderr %q, got %d, %q and %q",
			code, stdout, stderr, got.ExitCode, got.Stdout, got.Stderr)
	}
}

func TestArguments(t *testing.T) {
	t.Parallel()
	const (
		version = "terraform-provider-kibana dev\n"
		usage   = "Usage: terraform-provider-kibana "
	)
	w := acctest.NewWorkspace(t, nil)
	for args, want := range map[string]struct {
		code           int
		stdout, stderr string
	}{
		"-version":                  {0, version, ""},
		"--version":                 {0, version, ""},
		"version":                   {0, version, ""},
		"-h":                        {0, usage + "[COMMAND]", ""},
		"-help":                     {0, usage + "[COMMAND]", ""},
		"--help":                    {0, usage + "[COMMAND]", ""},
		"help":                      {0, usage + "[COMMAND]", ""},
		"help export":               {0, usage + "export", ""},
		"export -help":              {0, usage + "export", ""},
		"check -h":                  {0, usage + "check", ""},
		"exprot":                    {2, "", `there is no command "exprot"`},
		"help exprot":               {2, "", `there is no command "exprot"`},
		"-verbose":                  {2, "", usage + "[COMMAND]"},
		"-debug export":             {2, "", "take no command"},
		"version 2":                 {2, "", "takes no argument"},
		"export roles.tf":           {2, "", "takes only options"},
		"export -out":               {2, "", usage + "export"},
		"export -name-regex *":      {2, "", "not a wildcard pattern"},
		"check -fix":                {2, "", usage + "check"},
		"help review":               {0, usage + "review", ""},
		"review":                    {2, "", "standard input: it is empty"},
		"review missing.json":       {2, "", "missing.json"},
		"review .":                  {2, "", "cannot review ."},
		"review a.json b.json":      {2, "", "takes one file"},
		"review -format md":         {2, "", "one of text, markdown, json"},
		"review -fail-on loss":      {2, "", "one of gain, high, critical"},
		"review -fail-on=":          {2, "", "one of gain, high, critical"},
		"help who-can":              {0, usage + "who-can", ""},
		"who-can":                   {2, "", "needs one -index or one -space"},
		"who-can -index a -space b": {2, "", "needs one -index or one -space"},
		"who-can -index a -index b": {2, "", "needs one -index or one -space"},
		"who-can -index a b":        {2, "", "takes only options"},
		"who-can -index a,b":        {2, "", `"a,b"`},
		"who-can -index /a(/":       {2, "", `"/a(/"`},
		"who-can -space Sales":      {2, "", "not the id of a space"},
		"who-can -format markdown":  {2, "", "one of text, json"},
		"who-can -index a":          {1, "", "KIBANA_ENDPOINT"},
		"export":                    {1, "", "KIBANA_ENDPOINT"},
		"":                          {1, "", "who-can   List"},
		"version -h":                {0, usage, ""},
		"help -h":                   {0, usage, ""},
		"review -h":                 {0, usage + "review", ""},
		"who-can -h":                {0, usage + "who-can", ""},
	} {
		t.Run(args, func(t *testing.T) {
			wantRun(t, w.RunProvider(strings.Fields(args)...), want.code, want.stdout, want.stderr)
		})
	}
}

func TestDebugTellsHowToAttach(t *testing.T) {
	t.Parallel()
	command := acctest.NewWorkspace(t, nil).Command(acctest.Binary(t), "-debug")
	stdout, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	start(t, command)
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if strings.Contains(lines.Text(), "TF_REATTACH_PROVIDERS") && strings.Contains(lines.Text(), provider.Address) {
			interrupt(t, command)
			return
		}
	}
	t.Error("it ended without printing TF_REATTACH_PROVIDERS")
}

func start(t *testing.T, command *exec.Cmd) {
	t.Helper()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Process.Kill() })
}

// interrupt presses Ctrl-C, and returns the exit code.
func interrupt(t *testing.T, command *exec.Cmd) int {
	t.Helper()
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Skipf("this system cannot interrupt a process: %v", err)
	}
	if err := command.Wait(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return command.ProcessState.ExitCode()
}
