package jsontext

import (
	"encoding/json"
	"fmt"
	"strings"

	"terraform-provider-kibana/internal/text/textfile"
)

// ParseCommented is Parse for JSON as Elasticsearch reads it, with // and /* */ comments.
func ParseCommented(text string) (any, error) {
	value, rest, err := ParseStart(text)
	if err != nil {
		return nil, err
	}
	return value, rest.End()
}

// ParseStart is ParseCommented for the first value of a text. It gives a reader of the rest.
func ParseStart(text string) (value any, rest *Reader, err error) {
	if len(text) > textfile.MaxBytes {
		return nil, nil, textfile.ErrTooLarge
	}
	rest = &Reader{rest: text, line: 1}
	value, err = rest.Value()
	return value, rest, err
}

// Reader reads JSON that has comments, and the lines of other text between its values.
type Reader struct {
	rest string
	line int
	// console also allows # comments, trailing commas and """ strings.
	console bool
}

// NewReader reads JSON as people write it, in a file or in Kibana's Console: with //, /* */ and # comments, trailing
// commas and """ strings.
func NewReader(text string) *Reader {
	return &Reader{rest: text, line: 1, console: true}
}

// Peek passes over whitespace and comments. It gives all the text that follows, and the line on which that starts.
func (r *Reader) Peek() (rest string, line int) {
	for {
		afterSpace := strings.TrimLeft(r.rest, " \t\r\n")
		r.take(len(r.rest) - len(afterSpace))
		switch {
		// Text that was copied from a web page is often indented with no-break spaces.
		case r.console && strings.HasPrefix(r.rest, noBreakSpace):
			r.take(len(noBreakSpace))
		case strings.HasPrefix(r.rest, "//"), r.console && strings.HasPrefix(r.rest, "#"):
			r.Line()
		case strings.HasPrefix(r.rest, "/*") && strings.Contains(r.rest[2:], "*/"):
			r.take(strings.Index(r.rest[2:], "*/") + len("/**/"))
		default:
			return r.rest, r.line
		}
	}
}

// Line reads up to the end of the line.
func (r *Reader) Line() string {
	if end := strings.IndexAny(r.rest, "\r\n"); end >= 0 {
		return r.take(end)
	}
	return r.take(len(r.rest))
}

// End refuses anything but whitespace and comments.
func (r *Reader) End() error {
	if rest, line := r.Peek(); rest != "" {
		return fmt.Errorf("line %d: more text follows the value", line)
	}
	return nil
}

// Value reads one value, in the form that Parse gives. It rewrites the value as strict JSON, keeping each token on its
// line so that errors have the right line number, and lets Parse decide whether that is valid.
func (r *Reader) Value() (any, error) {
	_, first := r.Peek()
	var strict strings.Builder
	previous := ""
	writtenLine := first
	for depth := 0; r.rest != ""; {
		strict.WriteString(" " + strings.Repeat("\n", r.line-writtenLine))
		writtenLine = r.line
		token, err := r.token()
		if err != nil {
			return nil, err
		}
		switch token {
		case "{", "[":
			depth++
		case "}", "]":
			depth--
		}
		if token != "," || !r.isTrailingComma(previous) {
			strict.WriteString(token)
		}
		if depth <= 0 || depth > MaxDepth {
			break
		}
		previous = token
		r.Peek()
	}
	return parse(strict.String(), first)
}

func (r *Reader) isTrailingComma(previous string) bool {
	next, _ := r.Peek()
	return r.console && previous != "[" && previous != "{" && (strings.HasPrefix(next, "]") || strings.HasPrefix(next, "}"))
}

const (
	tripleQuote  = `"""`
	noBreakSpace = "\u00a0"
)

func (r *Reader) token() (string, error) {
	switch {
	case strings.HasPrefix(r.rest, "/*"):
		return "", fmt.Errorf("line %d: the comment has no closing */", r.line)
	case r.console && strings.HasPrefix(r.rest, tripleQuote):
		content, _, closed := strings.Cut(r.rest[len(tripleQuote):], tripleQuote)
		if !closed {
			return "", fmt.Errorf("line %d: the string has no closing %s", r.line, tripleQuote)
		}
		r.take(len(content) + 2*len(tripleQuote))
		// A checkout on Windows must give the same string.
		quoted, err := json.Marshal(strings.ReplaceAll(content, "\r\n", "\n"))
		return string(quoted), err
	case r.rest[0] == '"':
		return r.take(stringLength(r.rest)), nil
	}
	if end := strings.IndexAny(r.rest, "{}[],:\"/# \t\r\n"+noBreakSpace); end >= 0 {
		return r.take(max(end, 1)), nil
	}
	return r.take(len(r.rest)), nil
}

// stringLength is the length of the JSON string that starts the text, with both quotes. A string that is never closed
// takes all the text.
func stringLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

func (r *Reader) take(length int) string {
	taken := r.rest[:length]
	r.rest = r.rest[length:]
	r.line += strings.Count(taken, "\n")
	return taken
}

// Len is the number of bytes that are still to be read.
func (r *Reader) Len() int {
	return len(r.rest)
}
