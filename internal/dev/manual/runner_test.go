package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"terraform-provider-kibana/internal/dev/acctest"
)

// workflow is as much of a GitHub Actions workflow as its shell steps need.
type workflow struct {
	Name string            `yaml:"name"`
	Env  map[string]string `yaml:"env"`
	Jobs map[string]struct {
		If    string            `yaml:"if"`
		Env   map[string]string `yaml:"env"`
		Steps []struct {
			Name string            `yaml:"name"`
			Uses string            `yaml:"uses"`
			With map[string]string `yaml:"with"`
			Run  string            `yaml:"run"`
			Env  map[string]string `yaml:"env"`
		} `yaml:"steps"`
	} `yaml:"jobs"`
}

func readWorkflow(t *testing.T) workflow {
	t.Helper()
	var w workflow
	if err := yaml.Unmarshal([]byte(read(t, examples+"/guides/gitops/roles.yml")), &w); err != nil {
		t.Fatal(err)
	}
	return w
}

// runner stands in for a hosted runner. It runs the shell steps in the example's folder, and of the actions only
// keeps an artifact.
type runner struct {
	example
	// contexts has the value of each ${{ }} expression.
	contexts map[string]string
	// github is a folder that stands in for what GitHub keeps: artifacts/HEAD/NAME/FILE, and in merges/COMMIT the head commit.
	github string
}

// jobResult is what a job leaves. Its comment is the body that it gave to gh.
type jobResult struct {
	failedStep, log, summary, comment string
}

// fakeGH answers with what each --jq of the workflow would select. A run's id is its commit.
const fakeGH = `#!/bin/bash
set -eu
test -n "$GH_TOKEN"
all=" $* "
option() { local rest=${all#* $1 }; echo "${rest%% *}"; }
case "$1 $2" in
"pr comment") cp "$(option --body-file)" "$HOME/comment" ;;
"api repos/team/roles/commits/$GITHUB_SHA/pulls") cat "$FAKE_GITHUB/merges/$GITHUB_SHA" 2>/dev/null || true ;;
"api repos/team/roles/commits/main") cat "$FAKE_GITHUB/main" ;;
"run list") test ! -d "$FAKE_GITHUB/artifacts/$(option --commit)" || option --commit ;;
"run download") cp -r "$FAKE_GITHUB/artifacts/$3/$(option --name)" "$(option --dir)" ;;
*) exit 1 ;;
esac
`

// merge makes a commit of main from a pull request's head commit.
func (r runner) merge(head string) (commit string) {
	commit = "merge-of-" + head
	r.must(os.MkdirAll(r.github+"/merges", 0o700))
	r.must(os.WriteFile(r.github+"/merges/"+commit, []byte(head), 0o600))
	return r.push(commit)
}

func (r runner) push(commit string) string {
	r.must(os.WriteFile(r.github+"/main", []byte(commit), 0o600))
	return commit
}

func (r runner) on(event, commit string) jobResult {
	r.t.Helper()
	home := r.t.TempDir()
	r.must(os.RemoveAll(filepath.Join(r.Dir, ".terraform")))
	r.must(os.Symlink(acctest.CLI(r.t), home+"/terraform"))
	for name, content := range map[string]string{"gh": fakeGH, "path": "", "summary": "", "comment": ""} {
		r.must(os.WriteFile(filepath.Join(home, name), []byte(content), 0o700))
	}

	var result jobResult
	w := readWorkflow(r.t)
	for _, job := range w.Jobs {
		if job.If != "github.event_name == '"+event+"'" {
			continue
		}
		for _, step := range job.Steps {
			if strings.HasPrefix(step.Uses, "actions/upload-artifact@") {
				file, dir := strings.Replace(step.With["path"], "${{ runner.temp }}", home, 1), filepath.Join(r.github, "artifacts", commit, step.With["name"])
				r.must(os.MkdirAll(dir, 0o700))
				r.must(os.WriteFile(filepath.Join(dir, filepath.Base(file)), []byte(read(r.t, file)), 0o600))
			}
			if step.Run == "" {
				continue
			}
			path := append(strings.Fields(read(r.t, home+"/path")), home, os.Getenv("PATH"))
			command := r.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
			command.Env = append(command.Env, "TF_CLI_CONFIG_FILE=", "HOME="+home, "PATH="+strings.Join(path, ":"),
				"RUNNER_TEMP="+home, "GITHUB_PATH="+home+"/path", "GITHUB_STEP_SUMMARY="+home+"/summary",
				"GITHUB_REPOSITORY=team/roles", "GITHUB_SHA="+commit, "GITHUB_WORKFLOW="+w.Name, "FAKE_GITHUB="+r.github)
			command.Env = append(command.Env, r.expand(w.Env, job.Env, step.Env)...)
			output, err := command.CombinedOutput()
			result.log += string(output)
			if err != nil {
				result.failedStep = step.Name
				break
			}
		}
	}
	result.summary, result.comment = read(r.t, home+"/summary"), read(r.t, home+"/comment")
	return result
}

var expression = regexp.MustCompile(`^\$\{\{ (.+) \}\}$`)

func (r runner) expand(levels ...map[string]string) []string {
	var entries []string
	for _, level := range levels {
		for name, value := range level {
			if match := expression.FindStringSubmatch(value); match != nil {
				value = r.contexts[match[1]]
				if value == "" {
					r.t.Fatalf("the test has no value for %s", match[0])
				}
			}
			entries = append(entries, name+"="+value)
		}
	}
	return entries
}

func (e example) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}
