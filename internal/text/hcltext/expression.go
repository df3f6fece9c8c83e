package hcltext

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
)

// inlineWidth is the most that a tuple or object holds on one line.
const inlineWidth = 60

var identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_-]*$`)

// keywords must be quoted as an object's key, since HCL would read them as a value or as the start of a for expression.
var keywords = []string{"for", "null", "true", "false"}

// Quote writes text as a string in which nothing is interpolated. Like Terraform, it normalises the text to NFC.
func Quote(text string) string {
	tokens := hclwrite.TokensForValue(cty.StringVal(text))
	return string(tokens.Bytes())
}

// Key writes an object's key, in quotes unless it is a plain word.
func Key(key string) string {
	if identifier.MatchString(key) && !slices.Contains(keywords, key) {
		return key
	}
	return Quote(key)
}

// Member writes one member of an object, whose value is an expression.
func Member(key, value string) string {
	return Key(key) + " = " + value
}

// Object joins what Member wrote, on one line if it is short. hclwrite.Format does the indenting.
func Object(members []string) string {
	if len(members) == 0 {
		return "{}"
	}
	if line, fits := inline(members); fits {
		return "{ " + line + " }"
	}
	return "{\n" + strings.Join(members, "\n") + "\n}"
}

// Tuple joins expressions, on one line if they are short.
func Tuple(items []string) string {
	if line, fits := inline(items); fits {
		return "[" + line + "]"
	}
	return "[\n" + strings.Join(items, ",\n") + ",\n]"
}

func inline(parts []string) (line string, fits bool) {
	line = strings.Join(parts, ", ")
	return line, len(line) <= inlineWidth && !strings.Contains(line, "\n")
}
