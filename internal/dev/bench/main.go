//go:build unix

// Command bench times the real CLI and the built provider against the simulator, and prints a Markdown table.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"time"
)

func main() {
	log.SetFlags(0)
	var err error
	switch provider := os.Getenv(providerVariable); {
	case provider != "":
		err = meter(provider, os.Getenv(usageVariable))
	case os.Getenv(echoVariable) != "":
		err = serveEcho()
	default:
		err = run()
	}
	if err != nil {
		log.Fatal(err)
	}
}

func run() error {
	var b bench
	flag.StringVar(&b.cli, "cli", "terraform", "the terraform or tofu to run")
	flag.StringVar(&b.provider, "provider", "", "the built provider")
	flag.IntVar(&b.plans, "plans", 5, "how many plans to take the median of")
	only := flag.String("only", "", `a regular expression that selects cases, such as "^200 roles"`)
	flag.Parse()
	selected, err := regexp.Compile(*only)
	if err != nil || b.provider == "" || b.plans < 1 {
		flag.Usage()
		return errors.New("-provider is required, -plans must be 1 or more, and -only a regular expression")
	}

	b.self, err = os.Executable()
	if err != nil {
		return err
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	fmt.Println("| Case | Step | Time | To baseline | Requests | Provider memory | Provider CPU | Terraform CPU | CPU ratio |")
	fmt.Println("|---|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, c := range cases() {
		if !selected.MatchString(c.name) {
			continue
		}
		create, plans, err := b.measure(ctx, c)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		printRow(c.name, create, "")
		for _, plan := range plans {
			printRow(c.name, plan, fmt.Sprintf("%.2f", plan.wall.Seconds()/plans[0].wall.Seconds()))
		}
	}
	return nil
}

func printRow(name string, m measurement, toBaseline string) {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }
	fmt.Printf("| %s | %s | %s | %s | %d | %d MiB | %s | %s | %.2f |\n", name, m.step, seconds(m.wall), toBaseline, m.requests,
		m.providerPeak>>20, seconds(m.providerCPU), seconds(m.cliCPU), m.providerCPU.Seconds()/m.cliCPU.Seconds())
}
