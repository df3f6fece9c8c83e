package manual

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
		If       string            `yaml:"if"`
		Env      map[string]string `yaml:"env"`
		Strategy struct {
			Matrix struct {
				Environment []string `yaml:"environment"`
			} `yaml:"matrix"`
		} `yaml:"strategy"`
		Steps []struct {
			If   string            `yaml:"if"`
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
	// contexts has the value of each ${{ }} expression, and for one that depends on the matrix, of "EXPRESSION in ENVIRONMENT".
	contexts map[string]string
	// github is a folder that stands in for what GitHub keeps: artifacts/HEAD/NAME/FILE; in merges/COMMIT the head commit;
	// in main its commits; and in applied the last commit whose run succeeded.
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
"api repos/team/roles/commits/main") tail -n 1 "$FAKE_GITHUB/main" ;;
"api repos/team/roles/commits/"*/pulls) cat "$FAKE_GITHUB/merges/$(basename "${2%/pulls}")" 2>/dev/null || true ;;
"api --paginate") range=${3##*/}; sed "0,/^${range%%...*}\$/d" "$FAKE_GITHUB/main" ;;
"run list")
  if [ "$(option --event)" = push ]; then cat "$FAKE_GITHUB/applied" 2>/dev/null || true
  elif [ -d "$FAKE_GITHUB/artifacts/$(option --commit)" ]; then option --commit; fi ;;
"run download") mkdir -p "$(dirname "$(option --dir)")"; cp -r "$FAKE_GITHUB/artifacts/$3/$(option --name)" "$(option --dir)" ;;
*) exit 1 ;;
esac
`

// merge makes a commit of main from a pull request's head commit.
func (r runner) merge(head string) (commit string) {
	commit = "merge-of-" + head
	r.must(os.MkdirAll(r.github+"/merges", 0o700))
	r.must(os.WriteFile(r.github+"/merges/"+commit, []byte(head+"\n"), 0o600))
	return r.push(commit)
}

func (r runner) push(commit string) string {
	earlier, _ := os.ReadFile(r.github + "/main")
	r.must(os.WriteFile(r.github+"/main", append(earlier, commit+"\n"...), 0o600))
	return commit
}

// on runs the event's job for one environment of its matrix.
func (r runner) on(event, commit, environment string) jobResult {
	r.t.Helper()
	runsNow := func(condition string) bool {
		return condition == "" || slices.Contains(strings.Split(condition, " || "), "github.event_name == '"+event+"'")
	}
	home := r.t.TempDir()
	r.must(os.RemoveAll(filepath.Join(r.Dir, ".terraform")))
	r.must(os.Symlink(acctest.CLI(r.t), home+"/terraform"))
	for name, content := range map[string]string{"gh": fakeGH, "path": "", "summary": "", "comment": ""} {
		r.must(os.WriteFile(filepath.Join(home, name), []byte(content), 0o700))
	}

	var result jobResult
	w := readWorkflow(r.t)
	for _, job := range w.Jobs {
		if !runsNow(job.If) || !slices.Contains(job.Strategy.Matrix.Environment, environment) {
			continue
		}
		for _, step := range job.Steps {
			if strings.HasPrefix(step.Uses, "actions/upload-artifact@") {
				file := strings.Replace(step.With["path"], "${{ runner.temp }}", home, 1)
				name := strings.Replace(step.With["name"], "${{ matrix.environment }}", environment, 1)
				dir := filepath.Join(r.github, "artifacts", commit, name)
				r.must(os.MkdirAll(dir, 0o700))
				r.must(os.WriteFile(filepath.Join(dir, filepath.Base(file)), []byte(read(r.t, file)), 0o600))
			}
			if step.Run == "" || !runsNow(step.If) {
				continue
			}
			path := append(strings.Fields(read(r.t, home+"/path")), home, os.Getenv("PATH"))
			command := r.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
			command.Env = append(command.Env, "TF_CLI_CONFIG_FILE=", "HOME="+home, "PATH="+strings.Join(path, ":"),
				"RUNNER_TEMP="+home, "GITHUB_PATH="+home+"/path", "GITHUB_STEP_SUMMARY="+home+"/summary",
				"GITHUB_REPOSITORY=team/roles", "GITHUB_SHA="+commit, "GITHUB_WORKFLOW="+w.Name, "FAKE_GITHUB="+r.github,
				"GITHUB_SERVER_URL=https://github.example", "GITHUB_RUN_ID=7")
			command.Env = append(command.Env, r.expand(environment, w.Env, job.Env, step.Env)...)
			output, err := command.CombinedOutput()
			result.log += string(output)
			if err != nil {
				result.failedStep = step.Name
				break
			}
		}
	}
	if event == "push" && environment == "production" && result.failedStep == "" {
		r.must(os.WriteFile(r.github+"/applied", []byte(commit), 0o600))
	}
	result.summary, result.comment = read(r.t, home+"/summary"), read(r.t, home+"/comment")
	return result
}

var expression = regexp.MustCompile(`^\$\{\{ (.+) \}\}$`)

func (r runner) expand(environment string, levels ...map[string]string) []string {
	var entries []string
	for _, level := range levels {
		for name, value := range level {
			if match := expression.FindStringSubmatch(value); match != nil {
				value = cmp.Or(r.contexts[match[1]+" in "+environment], r.contexts[match[1]])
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
