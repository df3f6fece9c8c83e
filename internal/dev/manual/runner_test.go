package manual

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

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
	// github is a folder that stands in for what GitHub keeps: artifacts/ID/FILE; in listed/NAME the time, commit and id of each
	// artifact; in approvals/NUMBER the time and commit of each; in merges/COMMIT the number of its pull request; in main its
	// commits; and in applied the last commit whose run succeeded. A pull request's number is its head commit.
	github string
}

// now is later at each call.
func (r runner) now() string {
	r.appendTo("clock", ".")
	return time.Unix(int64(len(read(r.t, r.github+"/clock"))), 0).UTC().Format(time.RFC3339)
}

func (r runner) appendTo(file, line string) {
	path := filepath.Join(r.github, file)
	earlier, _ := os.ReadFile(path)
	r.must(os.MkdirAll(filepath.Dir(path), 0o700))
	r.must(os.WriteFile(path, append(earlier, line+"\n"...), 0o600))
}

// jobResult is what a job leaves. Its comment is the body that it gave to gh.
type jobResult struct {
	failedStep, log, summary, comment string
}

// fakeGH answers with what each --jq of the workflow would select.
const fakeGH = `#!/bin/bash
set -eu
test -n "$GH_TOKEN"
all=" $* "
option() { local rest=${all#* $1 }; echo "${rest%% *}"; }
case "$1 $2" in
"pr comment" | "issue comment") cp "$(option --body-file)" "$HOME/comment" ;;
"api repos/team/roles/commits/main") tail -n 1 "$FAKE_GITHUB/main" ;;
"api repos/team/roles/commits/"*/pulls) cat "$FAKE_GITHUB/merges/$(basename "${2%/pulls}")" 2>/dev/null || true ;;
"api --paginate")
  case "$3" in
  */compare/*) range=${3##*/}; sed "0,/^${range%%...*}\$/d" "$FAKE_GITHUB/main" ;;
  */reviews) cat "$FAKE_GITHUB/approvals/$(basename "${3%/reviews}")" 2>/dev/null || true ;;
  *) tac "$FAKE_GITHUB/listed/${3##*name=}" 2>/dev/null || true ;;
  esac ;;
"run list") cat "$FAKE_GITHUB/applied" 2>/dev/null || true ;;
"api repos/team/roles/actions/artifacts/"*/zip) cat "$FAKE_GITHUB/artifacts/$(basename "${2%/zip}")/review.json" ;;
*) exit 1 ;;
esac
`

// fakeUnzip goes with fakeGH, whose archive is its one file.
const fakeUnzip = `#!/bin/bash
test "$1 $3" = "-p review.json" && cat "$2"
`

func (r runner) approve(head string) { r.appendTo("approvals/"+head, r.now()+" "+head) }

// merge approves a pull request, perhaps once more, and makes a commit of main from it.
func (r runner) merge(head string) (commit string) {
	r.approve(head)
	r.appendTo("merges/merge-of-"+head, head)
	return r.push("merge-of-" + head)
}

func (r runner) push(commit string) string {
	r.appendTo("main", commit)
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
	for name, content := range map[string]string{"gh": fakeGH, "unzip": fakeUnzip, "path": "", "summary": "", "comment": ""} {
		r.must(os.WriteFile(filepath.Join(home, name), []byte(content), 0o700))
	}

	var result jobResult
	w := readWorkflow(r.t)
	for _, job := range w.Jobs {
		if !runsNow(job.If) || !slices.Contains(job.Strategy.Matrix.Environment, environment) {
			continue
		}
		for _, step := range job.Steps {
			if isDue := (step.If == "failure()") == (result.failedStep != ""); !isDue || (step.If != "failure()" && !runsNow(step.If)) {
				continue
			}
			if strings.HasPrefix(step.Uses, "actions/upload-artifact@") {
				file, id := strings.Replace(step.With["path"], "${{ runner.temp }}", home, 1), r.now()
				name := strings.NewReplacer("${{ matrix.environment }}", environment, "${{ github.event.number }}", commit).Replace(step.With["name"])
				r.appendTo(filepath.Join("artifacts", id, filepath.Base(file)), read(r.t, file))
				r.appendTo("listed/"+name, r.now()+" "+commit+" "+id)
			}
			if step.Run == "" {
				continue
			}
			path := append(strings.Fields(read(r.t, home+"/path")), home, os.Getenv("PATH"))
			command := r.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
			command.Env = append(command.Env, "TF_CLI_CONFIG_FILE=", "HOME="+home, "PATH="+strings.Join(path, ":"),
				"RUNNER_TEMP="+home, "GITHUB_PATH="+home+"/path", "GITHUB_STEP_SUMMARY="+home+"/summary",
				"GITHUB_REPOSITORY=team/roles", "GITHUB_SHA="+commit, "GITHUB_WORKFLOW="+w.Name, "FAKE_GITHUB="+r.github,
				"GITHUB_SERVER_URL=https://github.example", "GITHUB_RUN_ID=7", "GITHUB_WORKSPACE="+r.Dir)
			command.Env = append(command.Env, r.expand(environment, w.Env, job.Env, step.Env)...)
			output, err := command.CombinedOutput()
			result.log += string(output)
			if err != nil {
				result.failedStep = cmp.Or(result.failedStep, step.Name)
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
