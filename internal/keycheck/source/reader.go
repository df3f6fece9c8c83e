// Package source reads Terraform code and the data files that it decodes, all into HCL's native syntax tree, and within
// limits on files, bytes and tokens.
package source

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/printable"
	"terraform-provider-kibana/internal/text/textfile"
)

// The limits are for one root module with all that it calls. A token takes up to 500 bytes while it is parsed.
const (
	maxEntries = 100_000
	maxBytes   = 64 << 20
	maxTokens  = 1_000_000
)

var (
	errNotRegular = errors.New("it is not a regular file")
	errEntries    = errors.New("it is past the limit of 100,000 files for a root module and all that it uses")
	errBytes      = errors.New("it is past the limit of 64 MiB for a root module and all that it uses")
	errTokens     = errors.New("it is past the limit of a million words and symbols for a root module and all that it uses")
)

// IsLimit reports an error for input that may be valid, but is too much to read.
func IsLimit(err error) bool {
	limits := []error{errEntries, errBytes, errTokens, errPattern, textfile.ErrTooLarge, jsontext.ErrTooDeep}
	return slices.ContainsFunc(limits, func(limit error) bool { return errors.Is(err, limit) })
}

// Place is a line of a file, or with Line 0 a whole file or folder.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return printable.Line(p.File)
	}
	return fmt.Sprintf("%s:%d", printable.Line(p.File), p.Line)
}

// PlaceOf is where a range starts.
func PlaceOf(where hcl.Range) Place {
	return Place{File: where.Filename, Line: where.Start.Line}
}

// Failure is a file or folder that could not be read.
type Failure struct {
	Path string
	Err  error
}

// Reader reads for one root module. Its zero value reads what Terraform does.
type Reader struct {
	// Tofu reads .tofu files too, in place of the .tf files of the same name.
	Tofu bool
	// VarFiles are those of -var-file.
	VarFiles []string
	// SawTofu is set once a folder had a .tofu or .tofu.json file.
	SawTofu  bool
	Failures []Failure

	modules                map[string]*Module
	entries, bytes, tokens int
}

// Text reads a file.
func (r *Reader) Text(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		// Opening a pipe would wait for ever.
		return "", errNotRegular
	case info.Size() > textfile.MaxBytes:
		return "", textfile.ErrTooLarge
	case r.bytes+int(info.Size()) > maxBytes:
		return "", errBytes
	}
	r.bytes += int(info.Size())
	return textfile.Read(path)
}

func (r *Reader) list(dir string) ([]os.DirEntry, error) {
	if r.entries > maxEntries {
		return nil, errEntries
	}
	entries, err := os.ReadDir(dir)
	r.entries += 1 + len(entries)
	if r.entries > maxEntries {
		return nil, errEntries
	}
	return entries, err
}

// admit counts a text against the limit on tokens, before a parser takes memory for it. Each token counts weight times.
func (r *Reader) admit(text string, weight int) error {
	tokens := weight * countTokens(text)
	if r.tokens+tokens > maxTokens {
		return errTokens
	}
	r.tokens += tokens
	return nil
}

// countTokens counts words and symbols, those in strings and comments too, so that it needs no grammar.
func countTokens(text string) int {
	tokens, digits := 0, 0
	inWord := false
	for i := range len(text) {
		c := text[i]
		isDigit := '0' <= c && c <= '9'
		isLetter := c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z'
		continuesWord := inWord && (isDigit || isLetter)
		if c != ' ' && !continuesWord {
			tokens++
		}
		// The time to parse a number grows with the square of its length, so a very long one counts as many tokens.
		if isDigit {
			digits++
		} else {
			digits = 0
		}
		tokens += digits >> 12
		inWord = isDigit || isLetter
		if tokens > maxTokens {
			break
		}
	}
	return tokens
}
