package connection

import (
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/text/printable"
	"terraform-provider-kibana/internal/tf/finding"
)

const (
	summaryFailed          = "Request could not be made"
	summaryUnknownProvider = "Kibana connection not known yet"
)

// settingInAdvice is a setting that advice names, such as {ca_cert}.
var settingInAdvice = regexp.MustCompile(`\{([a-z_]+)\}`)

// Failure explains an error of the client. The action completes "Could not ...", as in `create role "analyst"`.
func Failure(action string, err error) diag.Diagnostic {
	return diag.NewErrorDiagnostic(explain(action, err, func(argument string) string { return argument + " (" + variableOf(argument) + ")" }))
}

// CommandFailure is Failure for a command: it names environment variables in place of arguments.
func CommandFailure(action string, err error) error {
	summary, detail := explain(action, err, variableOf)
	return errors.New(printable.Lines(summary + "\n\n" + detail))
}

func explain(action string, err error, nameOf func(argument string) string) (summary, detail string) {
	detail = fmt.Sprintf("Could not %s. %s", action, err)
	failure, ok := errors.AsType[*kibana.Error](err)
	if !ok {
		return summaryFailed, detail
	}
	summary, advice := advise(failure)
	advice = settingInAdvice.ReplaceAllStringFunc(advice, func(name string) string { return nameOf(strings.Trim(name, "{}")) })
	if failure.InDoubt && failure.Method != http.MethodGet {
		advice += " Kibana may have made the change all the same; the next plan will show."
	}
	return summary, detail + "\n\n" + advice
}

// NotKnownError is for work that cannot wait until the provider's configuration is known.
func NotKnownError(action string) diag.Diagnostic {
	return diag.NewErrorDiagnostic(summaryUnknownProvider, fmt.Sprintf("Could not %s, because the provider's "+
		"configuration has values that are not known until apply. Apply the deployment first, with -target, or for a "+
		"data source add depends_on with the deployment.", action))
}

// NotRefreshedWarning says that a resource keeps its state because the provider's configuration is not known.
func NotRefreshedWarning(subject finding.Subject) diag.Diagnostic {
	return subject.Warning(summaryUnknownProvider, "The provider's configuration has values "+
		"that are not known until apply, so %s was not read from Kibana and this plan cannot show its drift. "+
		"Plan again after the apply.", subject)
}
