// Command terraform-provider-kibana serves the provider to Terraform, or runs export or check.
package main

import (
	"context"
	"os"

	"terraform-provider-kibana/internal/cli"
)

// version is set by the linker in a release.
var version = "dev"

func main() {
	program := cli.Program{Version: version, Getenv: os.Getenv, Stdout: os.Stdout, Stderr: os.Stderr}
	os.Exit(program.Run(context.Background(), os.Args[1:]))
}
