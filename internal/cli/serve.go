package cli

import (
	"errors"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-kibana/internal/provider"
)

// gcPercent trades memory for CPU: the framework makes much garbage, and the provider keeps little.
const gcPercent = 400

// logVariables set the levels of the loggers in this process. Left unset, each logs everything for Terraform to discard.
var logVariables = []string{"TF_LOG_SDK", "TF_LOG_SDK_PROTO", "TF_LOG_SDK_FRAMEWORK", "TF_LOG_PROVIDER_KIBANA"}

// serve runs the provider until Terraform, or with debugger the user, ends it.
func serve(version string, debugger bool) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	var options []tf6server.ServeOpt
	if debugger {
		options = append(options, tf6server.WithManagedDebug())
	}

	unlogged := !debugger && !wantsLog(os.Environ())
	var err error
	if unlogged {
		for _, name := range logVariables {
			err = errors.Join(err, os.Setenv(name, "off"))
		}
	}
	if err != nil {
		return err
	}
	return tf6server.Serve(provider.Address, func() tfprotov6.ProviderServer { return provider.NewServer(version, unlogged) }, options...)
}

// wantsLog reports any of Terraform's or the SDK's log variables, other than one that turns a log off.
func wantsLog(environment []string) bool {
	return slices.ContainsFunc(environment, func(entry string) bool {
		name, value, _ := strings.Cut(entry, "=")
		return strings.HasPrefix(name, "TF_LOG") && name != "TF_LOG_CORE" && value != "" && !strings.EqualFold(value, "off")
	})
}
