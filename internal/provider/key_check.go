package provider

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/keycheck"
)

// These name no role, so that Terraform folds the equal warnings of several provider blocks into one.
const (
	summaryDroppedKeys   = "Terraform drops keys of a role"
	summaryKeysUnchecked = "The key check did not cover all the code"
	summaryIgnoredEntry  = "ignore_changes names one entry of a role"
)

const (
	// keyCheckTimeout is for what the work budget cannot bound, such as a network drive that stalls.
	keyCheckTimeout = 15 * time.Second
	maxKeyLines     = 50
)

// checkKeys reads the code for keys that Terraform drops before the provider sees them. It needs no connection, so it
// runs while other arguments are unknown too.
func (*kibanaProvider) checkKeys(ctx context.Context, config tfsdk.Config) diag.Diagnostics {
	var argument types.String
	diags := config.GetAttribute(ctx, path.Root("key_check"), &argument)
	if diags.HasError() {
		return diags
	}
	// An unknown value may turn out to be "off", so it cannot fail the plan. The apply knows it.
	strictness := connection.CheckWarn
	if !argument.IsUnknown() {
		var err error
		strictness, err = (connection.Settings{KeyCheck: argument.ValueStringPointer()}).KeyStrictness(os.Getenv)
		if err != nil {
			return diag.Diagnostics{settingsFailure(err)}
		}
	}
	if strictness == connection.CheckOff {
		return nil
	}

	return keyDiagnostics(readCode(ctx), strictness)
}

func keyDiagnostics(report keycheck.Report, strictness connection.Strictness) (diags diag.Diagnostics) {
	if len(report.Dropped) > 0 {
		detail := listed(report.Dropped) + "\n\nA role that loses its query or field_security grants more than was meant. " +
			"Fix or remove each key. The provider found them by reading the code in the working folder; "
		if strictness == connection.CheckError {
			diags.AddError(summaryDroppedKeys, detail+`key_check = "warn" lets the run go on.`)
		} else {
			diags.AddWarning(summaryDroppedKeys, detail+`key_check = "error" stops the run.`)
		}
	}
	if gaps := gapsOf(report); len(gaps) > 0 && strictness == connection.CheckError {
		diags.AddWarning(summaryKeysUnchecked, listed(gaps)+"\n\nkey_check = \"error\" cannot stop a dropped key there. "+
			"Remove the cause, or pass those roles through decode_role, which refuses unknown keys itself.")
	}
	if len(report.Ignored) > 0 {
		diags.AddWarning(summaryIgnoredEntry, listed(report.Ignored))
	}
	return diags
}

// gapsOf lists where the check gave up. Values that the code does not show, such as remote state, are not among them.
func gapsOf(report keycheck.Report) []keycheck.Message {
	gaps := slices.DeleteFunc(slices.Clone(report.Unseen), func(m keycheck.Message) bool { return m.Kind != keycheck.GivenUp })
	for _, err := range report.Errors {
		gap := keycheck.Message{Kind: keycheck.GivenUp, Text: err.Error()}
		gap.File = "."
		gaps = append(gaps, gap)
	}
	return gaps
}

// readCode checks the working folder, which is the root module.
func readCode(ctx context.Context) keycheck.Report {
	ctx, cancel := context.WithTimeout(ctx, keyCheckTimeout)
	defer cancel()
	report := keycheck.Checker{Address: Address, CLI: parentCLI()}.Root(ctx, ".")
	// The heap would otherwise be left to grow to several times the size of the parsed code.
	go runtime.GC()
	if len(report.Unseen) > 0 {
		tflog.Debug(ctx, "The key check could not see all the code:\n"+listed(report.Unseen))
	}
	return report
}

// parentCLI asks the system who started the provider, since the protocol does not say. Only Linux answers.
func parentCLI() keycheck.CLI {
	program, _ := os.Readlink(fmt.Sprintf("/proc/%d/exe", os.Getppid()))
	switch filepath.Base(program) {
	case "terraform":
		return keycheck.Terraform
	case "tofu":
		return keycheck.OpenTofu
	}
	return keycheck.EitherCLI
}

func listed(messages []keycheck.Message) string {
	var lines []string
	for _, message := range messages[:min(len(messages), maxKeyLines)] {
		lines = append(lines, message.String())
	}
	if more := len(messages) - maxKeyLines; more > 0 {
		lines = append(lines, fmt.Sprintf("... and %d more, which `terraform-provider-kibana check` lists.", more))
	}
	return strings.Join(lines, "\n")
}
