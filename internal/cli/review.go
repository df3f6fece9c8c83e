package cli

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/cli/review"
	"terraform-provider-kibana/internal/connection"
)

const reviewUsage = `Usage: terraform-provider-kibana review [-format text|markdown|json] [-fail-on gain|high|critical]
                                        [-environment NAME] [-approved FILE]... [-protected FILE]...
                                        [-tenants PATTERN=FIELD]... [-with FILE]... [-elasticsearch]
                                        [-unmanaged] [-since OLD] [FILE]

Prints what each role of a plan gains and loses, who gains access by a role mapping, as a user or
with an API key, and what was changed by hand. It reads the plan as JSON, of up to 128 MiB, from FILE
or standard input, and prints no value that it marks sensitive:

  terraform plan -out=tfplan
  terraform show -json tfplan | terraform-provider-kibana review

No Kibana is needed. With KIBANA_ENDPOINT and credentials set, as for export, it compares Kibana
privileges by what they allow on that server, looks up the roles that the plan only names, and notes
a missing space or a name that is taken.

Options:
  -format F        text (the default), markdown for a pull request's comment, or json.
  -fail-on F       Exit with 1 for any gain, for one that is high or critical, or only for a
                   critical one: a way to take over the cluster. An uncertain gain counts, as does
                   one made by hand that the plan keeps, the high and critical access of an
                   imported role, and a plan that failed or defers a role.
  -environment N   The name of the Kibana that the plan is for, such as staging. It heads the
                   review, and -approved then takes only a review with the same name.
  -approved FILE   An earlier review in JSON. The gains that it shows do not count for -fail-on.
                   It may be repeated.
  -protected FILE  A role, written like max_access, that names what matters most. A gain that has
                   any of it is at least high, as are two roles that get it only together. It may be
                   repeated.
  -tenants P=F     The field F keeps tenants apart in the indices of the pattern P. A gain of another
                   tenant's documents, or of every tenant's, is at least high. It may be repeated.
` + sourcesUsage + `  -since OLD       Review what has changed from the snapshot or state OLD to the one in FILE. With no
                   FILE it is to the present, as snapshot would read it, unless there is input on
                   standard input and no -elasticsearch.
  -unmanaged       Add the access that the server has and the plan does not show, as gains made by
                   hand: other custom roles, unmanaged_privileges, changes since the refresh, and
                   with -elasticsearch, other holders.

Exit codes:
  0   The plan was reviewed.
  1   The plan was reviewed, and -fail-on is met.
  2   It was not: the options or an input are wrong, or -unmanaged or -elasticsearch could not read.
`

const maxEnvironment = 200

var thresholds = map[string]wording.Severity{"gain": wording.Normal, "high": wording.High, "critical": wording.Critical}

func (p Program) review(ctx context.Context, args []string) int {
	flags := flag.NewFlagSet("review", flag.ContinueOnError)
	format := choice(flags, "format", "text", "markdown", "json")
	failOn := choice(flags, "fail-on", "gain", "high", "critical")
	var options review.Options
	flags.BoolVar(&options.Unmanaged, "unmanaged", false, "")
	flags.Func("environment", "", func(name string) error {
		options.Environment = strings.TrimSpace(name)
		if options.Environment == "" || len(name) > maxEnvironment || !utf8.ValidString(name) {
			return fmt.Errorf("it must be a name of 1 to %d bytes of text. If it comes from a variable, check that it is set", maxEnvironment)
		}
		return nil
	})
	var warnings []string
	flags.Func("tenants", "", func(text string) error {
		found, err := addTenants(&options, text)
		warnings = append(warnings, found...)
		return err
	})
	approved, protected, from := repeated(flags, "approved"), repeated(flags, "protected"), sourcesOf(flags)
	since := single(flags, "since")
	paths, code, done := p.parseAmongArguments(flags, args, reviewUsage)
	if done {
		return code
	}
	if len(paths) > 1 {
		return p.misused(reviewUsage, "review takes one file, but %q follows", paths[1])
	}
	path := append(paths, "")[0]
	if file, _ := p.Stdin.(*os.File); isTerminal(file) && (path == "-" || (path == "" && *since == "")) {
		return p.misused(reviewUsage, "there is no plan to read: name a file, or pipe one in")
	}

	var (
		plan   *planfile.Plan
		result *report.Report
	)
	found, err := addProtected(&options, *protected)
	if err == nil && *since != "" {
		var past inventory.Past
		past, options.Known, err = p.readSince(ctx, *since, path, from)
		plan, warnings = past.Plan, append(warnings, past.Warnings...)
	} else if err == nil {
		plan, options.Known, err = p.readPlan(ctx, cmp.Or(path, "-"), from)
	}
	if err == nil {
		result, err = p.reviewPlan(ctx, plan, options)
	}
	if err == nil {
		result.Warnings = slices.Concat(warnings, found, result.Warnings)
		err = approve(result, *approved)
	}
	if err == nil {
		err = p.printReport(result, *format)
	}
	switch {
	case err != nil:
		p.failed(err)
		return exitUsage
	case *failOn != "" && result.Fails(thresholds[*failOn]):
		p.tell("Failing, because -fail-on %s is met.", *failOn)
		return exitFailure
	}
	return exitOK
}

func (p Program) reviewPlan(ctx context.Context, plan *planfile.Plan, options review.Options) (*report.Report, error) {
	if p.Getenv("KIBANA_ENDPOINT") != "" {
		options.Connect = p.connect
	}
	if options.Unmanaged {
		conn, roles, err := p.connectAndListRoles(ctx)
		if err != nil {
			return nil, fmt.Errorf("-unmanaged needs the server's roles: %w", err)
		}
		options.OnServer, options.Connect = roles, func() (*connection.Connection, error) { return conn, nil }
	}
	result, failures := review.Plan(ctx, plan, options)
	// The later failures mostly repeat the first.
	if len(failures) > 0 {
		p.tell("Warning: %s", connection.CommandFailure("ask Kibana", failures[0]))
	}
	return result, nil
}

func approve(result *report.Report, paths []string) error {
	var earlier []report.SavedReview
	for _, path := range paths {
		var saved report.SavedReview
		file, err := os.Open(path)
		if err == nil {
			saved, err = review.ReadSaved(file, result.Environment)
			_ = file.Close()
		}
		if err != nil {
			return fmt.Errorf("cannot use -approved %q: %w", path, err)
		}
		earlier = append(earlier, saved)
	}
	review.Approve(result, earlier...)
	return nil
}
