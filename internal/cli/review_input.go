package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/text/printable"
)

// open gives a file, or for - standard input, and what to call that.
func (p Program) open(path string) (input io.ReadCloser, name string, err error) {
	if path == "-" {
		return io.NopCloser(p.Stdin), "standard input", nil
	}
	input, err = os.Open(path)
	return input, printable.Line(path), err
}

func (p Program) readPlan(ctx context.Context, path string, from *sources) (plan *planfile.Plan, known inventory.Inventory, err error) {
	input, name, err := p.open(path)
	if err != nil {
		return nil, known, err
	}
	defer func() { _ = input.Close() }()
	if plan, err = planfile.Read(input); err != nil {
		return nil, known, fmt.Errorf("cannot review %s: %w", name, err)
	}
	known, err = p.read(ctx, from)
	return plan, known, err
}

// readSince compares two moments. With no later file, that is the present.
func (p Program) readSince(ctx context.Context, earlierPath, laterPath string, from *sources) (past inventory.Past, known inventory.Inventory, err error) {
	earlier, err := inventory.ReadFile(earlierPath, time.Now())
	if err != nil {
		return past, known, fmt.Errorf("cannot use -since %q: %w", earlierPath, err)
	}
	// -elasticsearch asks for the present, so a script's own standard input is left alone.
	if laterPath == "" && !*from.elasticsearch {
		if piped := p.pipedInput(); piped != nil {
			p.Stdin, laterPath = piped, "-"
		}
	}
	var later inventory.Inventory
	if laterPath == "" {
		later, _, err = p.readAll(ctx, from)
	} else if later, err = p.readMoment(laterPath); err == nil {
		known, err = p.read(ctx, from)
	}
	if err != nil {
		return past, known, err
	}
	past = inventory.Between(earlier, later)
	known.Notes, known.HasKibana = append(past.Notes, known.Notes...), later.HasKibana
	return past, known, nil
}

// pipedInput waits for the first byte of standard input. It is nil if there is none, and for a terminal.
func (p Program) pipedInput() io.Reader {
	if file, _ := p.Stdin.(*os.File); isTerminal(file) {
		return nil
	}
	waiting := time.AfterFunc(3*time.Second, func() { p.tell("Waiting for the later side on standard input. To compare with the present, close it.") })
	defer waiting.Stop()
	piped := bufio.NewReader(p.Stdin)
	if _, err := piped.Peek(1); err != nil {
		return nil
	}
	return piped
}

func (p Program) readMoment(path string) (inventory.Inventory, error) {
	input, name, err := p.open(path)
	if err != nil {
		return inventory.Inventory{}, err
	}
	defer func() { _ = input.Close() }()
	moment, err := inventory.Read(input, path, time.Now())
	if err != nil {
		return moment, fmt.Errorf("cannot review %s: %w", name, err)
	}
	return moment, nil
}
