package keycheck

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/printable"
)

// Kind is the sort of thing that a Message tells.
type Kind int

const (
	// Unknown is a key that a role or a type does not have.
	Unknown Kind = iota
	// Repeated is a key that is written twice in one object.
	Repeated
	// IgnoredEntry is ignore_changes on one entry of a list, which is legal code.
	IgnoredEntry
	// GivenUp is input that cannot be read or is past a limit, or a check that ended early.
	GivenUp
	// unseen is a value that the code does not show.
	unseen
)

// Message is something to tell about a place. It never holds a value, and is safe to print.
type Message struct {
	source.Place
	Kind Kind
	Text string
}

func (m Message) String() string {
	return m.Place.String() + ": " + m.Text
}

// Report is the result of a check. Its messages are sorted by place.
type Report struct {
	// Dropped has a message for each key that Terraform would drop.
	Dropped []Message
	// Ignored has one for each ignore_changes on an entry of a list.
	Ignored []Message
	// Unseen has one for each place where a dropped key could hide, those of the kind GivenUp too.
	Unseen []Message
	// Errors are the paths and files that could not be checked.
	Errors []error
}

// CLI is the program that runs the code, which decides whether .tofu files count.
type CLI int

// For EitherCLI, what is wrong for one of the two is reported.
const (
	EitherCLI CLI = iota
	Terraform
	OpenTofu
)

// Checker checks the code that is meant for one provider.
type Checker struct {
	// Address is the provider's source address.
	Address string
	CLI     CLI
	// VarFiles are those of -var-file, for every root module.
	VarFiles []string
}

// Root checks a root module and the modules that it calls, and parses only the files that it needs for that. When the
// context ends it returns what was found so far, even if a read has stalled.
func (c Checker) Root(ctx context.Context, dir string) Report {
	return untilDone(ctx, dir, func(found func(Message)) findings { return c.root(&folder{path: dir}, nil, found) })
}

func untilDone(ctx context.Context, dir string, check func(found func(Message)) findings) Report {
	messages := make(chan Message)
	done := make(chan findings, 1)
	go func() {
		done <- check(func(finding Message) {
			select {
			case messages <- finding:
			case <-ctx.Done():
			}
		})
	}()
	var soFar []Message
	for ctx.Err() == nil {
		select {
		case finding := <-messages:
			soFar = append(soFar, finding)
		case whole := <-done:
			return reportOf(whole)
		case <-ctx.Done():
		}
	}
	const text = "not fully checked: the time ran out, so any role that is not named may still have a dropped key."
	soFar = append(soFar, Message{source.Place{File: dir}, GivenUp, text})
	return reportOf(findings{messages: soFar})
}

func reportOf(found findings) Report {
	var report Report
	report.add(found)
	return report.sorted()
}

// Paths checks files, and folders with all that is below them. What cannot be read does not stop the rest. A folder that
// another one calls is checked with the arguments of its calls, and any other as a root module.
func (c Checker) Paths(paths []string) Report {
	var report Report
	folders := findFolders(paths, &report)
	named := map[string]*folder{}
	for _, f := range folders {
		named[source.RealPath(f.path)] = f
	}
	byFolder := map[*folder]findings{}
	called := map[*folder]bool{}
	for _, f := range folders {
		if called[f] {
			continue
		}
		byFolder[f] = c.root(f, named, func(Message) {})
		for _, module := range byFolder[f].reached {
			called[named[module]] = true
			delete(byFolder, named[module])
		}
	}
	for _, f := range folders {
		report.add(byFolder[f])
	}
	return report.sorted()
}

// findings are what the check of one root module found, before they are sorted into a Report.
type findings struct {
	messages []Message
	failures []source.Failure
	// reached has the real paths of the modules that were called.
	reached []string
}

func (c Checker) root(f *folder, named map[string]*folder, found func(Message)) findings {
	result, sawTofu := c.read(f, named, c.CLI != Terraform, found)
	if sawTofu && c.CLI == EitherCLI {
		other, _ := c.read(f, named, false, found)
		// This second check left out the .tofu files. Code that is only for OpenTofu is incomplete without them, so what
		// could not be seen is not worth reporting.
		withoutUnseen := slices.DeleteFunc(other.messages, func(m Message) bool { return m.Kind == unseen })
		result.messages = append(result.messages, withoutUnseen...)
		result.failures = append(result.failures, other.failures...)
	}
	return result
}

// read checks a root module as one CLI would read it. A file that cannot be read is a failure if the user asked for it, as
// code in a named folder or as one of VarFiles. Any other such file only gets a message.
func (c Checker) read(f *folder, named map[string]*folder, tofu bool, found func(Message)) (result findings, sawTofu bool) {
	reader := &source.Reader{Tofu: tofu, VarFiles: c.VarFiles}
	err := catchPanic(func() {
		chosenNames := slices.Collect(maps.Keys(f.chosen))
		root := reader.Module(f.path, chosenNames...)
		isChosen := func(path string) bool { return f.chosen == nil || f.chosen[filepath.Base(path)] }
		k := newKeyCheck(root, reader, c.Address, isChosen, found)
		if len(c.VarFiles) > 0 {
			// A file that was asked for must be readable, though no role may need it.
			k.values()
		}
		result.messages = k.run()
		modules := distinct(append(k.reached, root))
		for _, module := range modules {
			if module != root {
				result.reached = append(result.reached, module.Real)
			}
			if named[module.Real] != nil {
				module.Verify()
			}
		}
	})
	if err != nil {
		result.failures = append(result.failures, source.Failure{Path: f.path, Err: err})
	}
	for _, failure := range reader.Failures {
		isNamedCode := source.IsCode(failure.Path) && named[source.RealPath(filepath.Dir(failure.Path))] != nil
		if isNamedCode || slices.Contains(c.VarFiles, failure.Path) {
			result.failures = append(result.failures, failure)
		} else {
			result.messages = append(result.messages, notChecked(failure.Path, failure.Err))
		}
	}
	return result, reader.SawTofu
}

func notChecked(path string, err error) Message {
	cause := causeOf(path, err)
	text := printable.Line("not checked: " + cause.Error())
	return Message{source.Place{File: path}, GivenUp, text}
}

func (r *Report) add(found findings) {
	for _, message := range found.messages {
		switch message.Kind {
		case IgnoredEntry:
			r.Ignored = append(r.Ignored, message)
		case unseen, GivenUp:
			r.Unseen = append(r.Unseen, message)
		default:
			r.Dropped = append(r.Dropped, message)
		}
	}
	for _, failure := range found.failures {
		r.cannotCheck(failure.Path, failure.Err)
	}
}

func (r *Report) sorted() Report {
	told := map[string]bool{}
	errs := slices.DeleteFunc(r.Errors, func(err error) bool {
		repeated := told[err.Error()]
		told[err.Error()] = true
		return repeated
	})
	return Report{inOrder(r.Dropped), inOrder(r.Ignored), inOrder(r.Unseen), errs}
}

func inOrder(messages []Message) []Message {
	slices.SortFunc(messages, func(a, b Message) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Text, b.Text))
	})
	return slices.Compact(messages)
}
