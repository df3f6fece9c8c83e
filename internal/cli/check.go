package cli

import (
	"flag"
	"slices"

	"terraform-provider-kibana/internal/keycheck"
	"terraform-provider-kibana/internal/provider"
)

// exitUnreadable tells "could not look" from "found something", as grep and diff do.
const exitUnreadable = 2

const checkUsage = `Usage: terraform-provider-kibana check [-strict] [-var-file FILE]... [PATH...]

Finds the keys of kibana_role resources that Terraform silently drops: misspelled ones, those that
a type lacks, and those written twice. A role that loses its query or field_security
grants more than was meant.

Each PATH is a file, or a folder that is searched for .tf, .tf.json, .tofu and .tofu.json files,
except in hidden folders. The default is the current folder. Values are followed through modules,
variables, .tfvars files, TF_VAR_ variables and decoded files. Run init first, for modules that are
downloaded. No Kibana is needed.

Dropped keys go to standard output. Values that it cannot see into, such as remote state, and
ignore_changes on one entry of a list are named on standard error.

Options:
  -strict          Also exit 1 for what is named on standard error.
  -var-file FILE   Read variables from FILE too, as terraform does. It may be repeated.

Exit codes:
  0   No dropped key was found.
  1   There are dropped keys.
  2   Something could not be read or parsed, or a PATH has no Terraform file.
`

func (p Program) check(args []string) int {
	flags := flag.NewFlagSet("check", flag.ContinueOnError)
	strict := flags.Bool("strict", false, "")
	checker := keycheck.Checker{Address: provider.Address}
	flags.Func("var-file", "", func(path string) error {
		checker.VarFiles = append(checker.VarFiles, path)
		return nil
	})
	if code, done := p.parse(flags, args, checkUsage); done {
		return code
	}
	paths := flags.Args()
	if len(paths) == 0 {
		paths = []string{"."}
	}

	report := checker.Paths(paths)
	code := exitOK
	for _, note := range slices.Concat(report.Unseen, report.Ignored) {
		p.tell("%s", note)
		if *strict {
			code = exitFailure
		}
	}
	for _, finding := range report.Dropped {
		p.print(finding.String() + "\n")
		code = exitFailure
	}
	for _, err := range report.Errors {
		p.failed(err)
		code = exitUnreadable
	}
	return code
}
