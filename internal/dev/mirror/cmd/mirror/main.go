// Command mirror installs or packs built providers, for `make install` and `make dist`, and says how to use them.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"terraform-provider-kibana/internal/dev/mirror"
)

func main() {
	version := flag.String("version", "", "`version` that is stamped in the binaries")
	flag.Parse()

	if err := run(*version, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "mirror:", err)
		os.Exit(1)
	}
}

func run(version string, args []string) error {
	switch {
	case len(args) == 2 && args[0] == "install":
		return install(version, args[1])
	case len(args) > 2 && args[0] == "pack":
		return pack(version, args[1], args[2:])
	}
	return errors.New("after the flags, give `install BINARY` or `pack FOLDER BINARY...`")
}

func install(version, binary string) error {
	pkg, err := mirror.Load(binary, version)
	if err != nil {
		return err
	}
	dir, err := mirror.Implied()
	if err != nil {
		return err
	}
	if _, err := pkg.Place(dir); err != nil {
		return err
	}
	commands, err := filepath.Abs(filepath.Dir(binary))
	if err != nil {
		return err
	}
	fmt.Printf(`
Installed. Add this to your configuration, then run terraform init or tofu init:

%s
For the commands review, check, export, who-can and what-can, put terraform-provider-kibana on PATH:

  export PATH='%s':"$PATH"

If init reports a checksum mismatch, .terraform.lock.hcl holds an earlier build of this version: delete its entry.
`, mirror.RequiredProviders, strings.ReplaceAll(commands, "'", `'\''`))
	return nil
}

func pack(version, dir string, binaries []string) error {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	for _, binary := range binaries {
		pkg, err := mirror.Load(binary, version)
		if err != nil {
			return err
		}
		archive, err := pkg.Pack(dir)
		if err != nil {
			return err
		}
		fmt.Println("Wrote", archive)
	}
	if err := mirror.Index(dir); err != nil {
		return err
	}
	fmt.Printf(`
To install from this folder, add this to ~/.terraformrc, or to the file that TF_CLI_CONFIG_FILE names:

%s
On an HTTPS host, the same folder is a network mirror. See docs/guides/installation.md.
`, mirror.CLIConfig(absolute))
	return nil
}
