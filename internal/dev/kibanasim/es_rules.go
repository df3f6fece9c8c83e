package kibanasim

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

const (
	maxNameLength        = 507
	maxParsedNameLength  = 1024
	maxDescriptionLength = 1000
)

// checkDocument makes Elasticsearch's checks of a role PUT, in its order.
func checkDocument(c *call, doc document, reserved bool) *reply {
	name := c.param
	if !isPrintableName(name) {
		// The body parser meets the name first, and quotes a limit that is not the store's.
		return validationFailure(nameProblem(maxParsedNameLength))
	}
	if reason := parseProblem(c.profile, name, doc); reason != "" {
		return esFailure(http.StatusBadRequest, "parse_exception", reason)
	}
	if problems := validationProblems(c.profile, name, doc, reserved); len(problems) > 0 {
		return validationFailure(problems...)
	}
	if refusal := c.caller.authorise("put"); refusal != nil {
		return refusal
	}
	if !doc.transientMetadata(c.profile).Enabled {
		return esFailure(http.StatusForbidden, "security_exception",
			"current license is non-compliant for [field and document level security]")
	}
	if reason := queryProblem(c.profile, doc.Indices); reason != "" {
		return esFailure(http.StatusBadRequest, "parse_exception", reason)
	}
	if reason := metadataIndexingProblem(doc.metadata()); reason != "" {
		return esFailure(http.StatusBadRequest, "document_parsing_exception", reason)
	}
	return nil
}

func validationFailure(problems ...string) *reply {
	var reason strings.Builder
	reason.WriteString("Validation Failed: ")
	for i, problem := range problems {
		fmt.Fprintf(&reason, "%d: %s;", i+1, problem)
	}
	return esFailure(http.StatusBadRequest, "action_request_validation_exception", reason.String())
}

func isPrintableName(name string) bool {
	return name == strings.Trim(name, " ") && !strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' })
}

func nameProblem(limit int) string {
	return fmt.Sprintf("Role names must be at least 1 and no more than %d characters. They can contain alphanumeric "+
		"characters (a-z, A-Z, 0-9), spaces, punctuation, and printable symbols in the Basic Latin (ASCII) block. "+
		"Leading or trailing whitespace is not allowed.", limit)
}

// parseProblem is the first thing that stops Elasticsearch from reading the body, or "".
func parseProblem(p *profile, name string, doc document) string {
	for _, entry := range slices.Concat(doc.Indices, doc.RemoteIndices) {
		if problem := fieldSecurityProblem(entry.FieldSecurity); problem != "" {
			return "failed to parse indices privileges for role [" + name + "]" + problem
		}
	}
	for _, entry := range doc.RemoteCluster {
		if problem := remoteClusterProblem(p, entry); problem != "" {
			return "failed to parse remote_cluster for role [" + name + "]. " + problem
		}
	}
	if slices.ContainsFunc(doc.Applications, func(app application) bool { return len(app.Resources) == 0 }) {
		return "failed to parse application privileges for role [" + name + "]. missing required [resources] field"
	}
	return ""
}

func fieldSecurityProblem(fields *fieldSecurity) string {
	switch {
	case fields == nil:
		return ""
	case fields.Grant == nil && fields.Except == nil:
		return `. "field_security" must not be empty.`
	case fields.Grant == nil:
		return ". field_security requires grant if except is given"
	case hasMalformedRegex(fields.Grant) || hasMalformedRegex(fields.Except):
		return " - unable to compute field permissions"
	case !grantCovers(fields.Grant, fields.Except):
		return fmt.Sprintf(" - Exceptions for field permissions must be a subset of the granted fields but %s is not a subset of %s",
			strings.Join(fields.Except, ","), strings.Join(fields.Grant, ","))
	}
	return ""
}

func remoteClusterProblem(p *profile, entry remoteClusterEntry) string {
	allowed := remoteClusterPrivileges(p)
	for _, privilege := range entry.Privileges {
		if !slices.Contains(allowed, strings.ToLower(privilege)) {
			return fmt.Sprintf("[%s] are the only values allowed for [privileges] within [remote_cluster]. Found [%s]",
				strings.Join(allowed, ", "), privilege)
		}
	}
	if slices.ContainsFunc(entry.Clusters, func(alias string) bool { return strings.TrimSpace(alias) == "" }) {
		return "remote_cluster clusters aliases must contain valid non-empty, non-null values"
	}
	if hasMalformedRegex(entry.Clusters) {
		return "The set of patterns [" + strings.Join(entry.Clusters, ",") + "] is invalid"
	}
	return ""
}

// validationProblems is everything that Elasticsearch lists under "Validation Failed".
func validationProblems(p *profile, name string, doc document, reserved bool) []string {
	var problems []string
	if len(name) > maxNameLength {
		problems = append(problems, nameProblem(maxNameLength))
	}
	if reserved {
		problems = append(problems, "Role ["+name+"] is reserved and may not be used.")
	}
	problems = append(problems, p.cluster.problems(doc.Cluster)...)
	for _, entry := range doc.Indices {
		problems = append(problems, indexProblems(p, entry)...)
	}
	for _, entry := range doc.RemoteIndices {
		problems = append(append(problems, remoteIndexProblems(entry)...), indexProblems(p, entry)...)
	}
	if slices.ContainsFunc(doc.metadata(), func(m member) bool { return strings.HasPrefix(m.key, "_") }) {
		problems = append(problems, "role descriptor metadata keys may not start with [_]")
	}
	if utf16Length(doc.Description) > maxDescriptionLength {
		problems = append(problems, fmt.Sprintf("Role description must be less than %d characters.", maxDescriptionLength))
	}
	if p.Serverless {
		problems = append(problems, serverlessProblems(name, doc)...)
	}
	return problems
}

func indexProblems(p *profile, entry indexEntry) []string {
	problems := p.index.problems(entry.Privileges)
	if privilege, repeated := firstRepeat(entry.Privileges); repeated {
		problems = []string{"duplicate element: " + privilege}
	}
	for _, pattern := range entry.Names {
		if problem := indexPatternProblem(p, pattern); problem != "" {
			problems = append(problems, problem)
		}
	}
	return problems
}

func remoteIndexProblems(entry indexEntry) []string {
	var problems []string
	if slices.Contains(entry.Clusters, "") {
		problems = append(problems, "remote index cluster alias cannot be an empty string")
	}
	if slices.ContainsFunc(entry.Privileges, func(p string) bool { return slices.Contains(failureStorePrivileges, strings.ToLower(p)) }) {
		problems = append(problems, "remote index privileges cannot contain privileges that grant access to the failure store")
	}
	return problems
}

var serverlessName = regexp.MustCompile(`^[a-zA-Z0-9][a-zA-Z0-9_.-]*$`)

// serverlessProblems has its own wording, since Elastic publishes none. Whether Serverless tolerates an empty or
// false value for a stack-only key is not known, so those are refused too.
func serverlessProblems(name string, doc document) []string {
	var problems []string
	if !serverlessName.MatchString(name) {
		problems = append(problems, "role name must begin with a letter or digit and contain only letters, digits, '_', '-' and '.'")
	}
	refuse := func(key string, used bool) {
		if used {
			problems = append(problems, "field ["+key+"] is not available when running in serverless mode")
		}
	}
	refuse("run_as", len(doc.RunAs) > 0)
	refuse("remote_indices", doc.RemoteIndices != nil)
	refuse("remote_cluster", doc.RemoteCluster != nil)
	refuse("global", doc.Global != nil)
	refuse("allow_restricted_indices", slices.ContainsFunc(doc.Indices, func(e indexEntry) bool { return e.AllowRestricted != nil }))
	return problems
}
