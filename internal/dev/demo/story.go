package main

import (
	"context"
	_ "embed" // For roles.tf.
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

//go:embed roles.tf
var roles string

// These are the exit codes of plan -detailed-exitcode, and of review -fail-on.
const (
	exitClean   = 0
	exitGain    = 1
	exitChanges = 2
)

// newEntry looks like a small grant to write, and also lifts the query of the entry with the same names.
const newEntry = `{ names = ["sales-*"], privileges = ["write"] },`

var pullRequest = strings.NewReplacer("    indices = [\n", "    indices = [\n      "+newEntry+"\n")

// These match the parts of the CLI's output that the demo shows.
var (
	outcomeLine   = regexp.MustCompile(`(?m)^(Plan:|Apply complete!|No changes\.) .*\n`)
	accessSummary = regexp.MustCompile(`(?m)^Warning: Role ".*" (gains|loses) access.*\n(\n|  .*\n)*?(  [-+] .*\n(  .*\n)*)`)
)

// The role of roles.tf, but with "all" for "read".
const (
	widenedPath = "/api/security/role/marketing_viewer"
	widenedRole = `{
  "description": "Looks at Marketing's dashboards",
  "metadata": {"version": 1},
  "elasticsearch": {},
  "kibana": [{"spaces": ["marketing"], "feature": {"dashboard": ["all"]}}]
}`
)

// story is the demo's steps. Each gives what to show.
type story struct{ sandbox }

// show runs the CLI, and keeps the lines that say how it went.
func (s story) show(ctx context.Context, wantExit int, args ...string) (string, error) {
	output, err := s.runCLI(ctx, wantExit, args...)
	shown := fmt.Sprintf("$ %s %s\n%s", filepath.Base(s.cli), strings.Join(args, " "), strings.Join(outcomeLine.FindAllString(output, -1), ""))
	if args[0] == "plan" {
		for _, summary := range accessSummary.FindAllString(output, -1) {
			shown += "\n" + summary
		}
	}
	return shown, err
}

func (s story) propose(ctx context.Context) (string, error) {
	if err := s.folder.Write("roles.tf", pullRequest.Replace(roles)); err != nil {
		return "", err
	}
	shown, err := s.show(ctx, exitChanges, "plan", "-detailed-exitcode", "-out=tfplan")
	return "It adds this to the analyst's indices:  " + newEntry + "\n\n" + shown, errors.Join(err, s.folder.Write("roles.tf", roles))
}

func (s story) review(ctx context.Context, wantExit int) (string, error) {
	plan, err := s.runCLI(ctx, exitClean, "show", "-json", "tfplan")
	if err = errors.Join(err, s.folder.Write("plan.json", plan)); err != nil {
		return "", err
	}
	output, err := s.run(ctx, wantExit, s.provider, "review", "-fail-on", "high", "plan.json")
	return fmt.Sprintf("$ %s show -json tfplan >plan.json\n$ terraform-provider-kibana review -fail-on high plan.json\n%s(exit code %d)\n",
		filepath.Base(s.cli), output, wantExit), err
}

// tell runs the demo's steps, each under its heading, and stops at the first that does not go as the heading says.
func tell(ctx context.Context, box sandbox, out io.Writer) error {
	s := story{box}
	cli := func(wantExit int, args ...string) func() (string, error) {
		return func() (string, error) { return s.show(ctx, wantExit, args...) }
	}
	for i, step := range []struct {
		heading string
		do      func() (string, error)
	}{
		{"Create four roles on a simulated Kibana", cli(exitClean, "apply", "-auto-approve")},
		{"A pull request lets analysts write. The plan says what else they gain", func() (string, error) { return s.propose(ctx) }},
		{"The review fails the pull request", func() (string, error) { return s.review(ctx, exitGain) }},
		{"Someone lets a viewer edit dashboards, by hand", func() (string, error) { return widen(ctx, box.endpoint) }},
		{"The next plan catches it", cli(exitChanges, "plan", "-detailed-exitcode", "-out=tfplan")},
		{"Apply undoes it", cli(exitClean, "apply", "tfplan")},
		{"Kibana matches the code again", cli(exitClean, "plan", "-detailed-exitcode")},
	} {
		heading := fmt.Sprintf("==> %d. %s", i+1, step.heading)
		if box.colour {
			heading = "\x1b[1;36m" + heading + "\x1b[0m"
		}
		output, err := step.do()
		if err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
		if _, err := fmt.Fprintf(out, "\n%s\n\n%s", heading, output); err != nil {
			return err
		}
	}
	return nil
}

// widen changes a role behind Terraform's back, and returns the exchange as text.
func widen(ctx context.Context, endpoint string) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPut, endpoint+widenedPath, strings.NewReader(widenedRole))
	if err != nil {
		return "", err
	}
	request.SetBasicAuth(kibanasim.Username, kibanasim.Password)
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("kbn-xsrf", "true")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	if err := response.Body.Close(); err != nil {
		return "", err
	}
	if response.StatusCode != http.StatusNoContent {
		return "", fmt.Errorf("PUT %s: %s", widenedPath, response.Status)
	}
	return fmt.Sprintf("PUT %s, with dashboard = [\"all\"]: %s\n", widenedPath, response.Status), nil
}
