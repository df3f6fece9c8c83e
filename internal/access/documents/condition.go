package documents

import "fmt"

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
}

// hasValue reports a condition that names values of its field, and so can be another value for one that did before.
func (c *Condition) hasValue() bool {
	return c.Kind == Term || c.Kind == Range || (c.Kind == Prefix && c.Value != "")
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
	return fmt.Sprintf("%q %t %t", b.Value, b.IsSet, b.IsInclusive)
}
