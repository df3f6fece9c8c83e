package documents

import (
	"fmt"
	"regexp"
)

// Kind is the sort of a Condition.
type Kind uint8

// The kinds. A document meets one of the first three if any value of its field does.
const (
	Term Kind = iota
	Prefix
	Range
	Exists
	Opaque
)

// Condition is the smallest thing that a query asks of a document.
type Condition struct {
	Kind Kind
	// Field is "" for an opaque condition that is not about one field.
	Field string
	// Value is that of a term, or a prefix. For a match clause with nothing but its text, it is that text.
	Value        string
	Lower, Upper Bound
	// HasPlaceholder is set if a value or a bound has a {{placeholder}} that a template fills in for each user.
	HasPlaceholder bool
	// Clause is the kind of an opaque clause, such as script. It is "" for a query that could not be read at all.
	Clause string

	// rest spells all else that tells it from others: the whole of an opaque clause, or a range's format and time zone.
	rest string
}

// Bound is one end of a range.
type Bound struct {
	Value              string
	IsSet, IsInclusive bool
	// mayBeDate is set for digits in a string, such as "2024". A date field reads that by its format, and 2024 as milliseconds.
	mayBeDate bool
}

var onlyPlaceholders = regexp.MustCompile(`^(\{\{[^{}]*\}\})*$`)

// hasValue reports a condition that names values of its field, and so can be another value for one that did before. A prefix
// that can be empty does not: of all that a template fills in, only the user's name never is.
func (c *Condition) hasValue() bool {
	if c.Kind == Prefix {
		return c.Value == "{{_user.username}}" || !onlyPlaceholders.MatchString(c.Value)
	}
	return c.Kind == Term || c.Kind == Range
}

// IsPlainMatch reports a match or match_phrase with nothing but its text. On a keyword field, that is a term.
func (c *Condition) IsPlainMatch() bool {
	return c.Kind == Opaque && c.Value != ""
}

var kindNames = map[Kind]string{Term: "term", Prefix: "prefix", Range: "range", Exists: "exists", Opaque: "opaque"}

func (c *Condition) identity() string {
	return fmt.Sprintf("%s %q %q %s %s %t %q %q", kindNames[c.Kind], c.Field, c.Value, c.Lower.identity(), c.Upper.identity(),
		c.HasPlaceholder, c.Clause, c.rest)
}

func (b Bound) identity() string {
	return fmt.Sprintf("%q %t %t %t", b.Value, b.IsSet, b.IsInclusive, b.mayBeDate)
}
