package rolefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"
)

var (
	// numberLike is what YAML 1.1 or 1.2 may take for a number.
	numberLike = regexp.MustCompile(`\A[-+]?(?:0[xX][\da-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+|` +
		`(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]?\d+)?|\.(?:inf|Inf|INF|nan|NaN|NAN))\z`)
	plainInteger = regexp.MustCompile(`\A(?:0|-?[1-9]\d*)\z`)
	slashComment = regexp.MustCompile(`(?:\A|\s)(?://|/\*\s)`)
	// looseNoBreakSpace matches a no-break space where a plain one was meant, as in text copied from a web page.
	looseNoBreakSpace = regexp.MustCompile(`(?:\A\s*-?|:)\x{A0}|\x{A0}(?:#|\z)`)
	curlyQuoted       = regexp.MustCompile(`\A[“”„‘’].*[“”‘’]\z`)
)

const adviceNoBreakSpace = "a no-break space (U+00A0) counts as a letter in YAML. Replace it with a plain space"

// scalar follows the core schema of YAML 1.2, so NO, on and dates are text. It refuses a value whose spelling would
// change if it were read as a number: inside must_not, reading 007 as 7 would show the documents that were to be
// hidden.
func scalar(node *yaml.Node) (any, error) {
	text := node.Value
	if node.Style != 0 {
		return text, nil
	}
	switch text {
	case "", "~", "null", "Null", "NULL":
		return nil, nil
	case "true", "True", "TRUE":
		return true, nil
	case "false", "False", "FALSE":
		return false, nil
	}
	if !numberLike.MatchString(text) {
		return text, checkPlain(node)
	}
	if !plainInteger.MatchString(text) && !isPlainFraction(text) {
		return nil, fmt.Errorf("%s would be read as a number, and not be written back the same. Quote it, as %[1]q, or "+
			"write the number in its plain form", text)
	}
	return json.Number(text), nil
}

func isPlainFraction(text string) bool {
	number, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Contains(text, ".") && strconv.FormatFloat(number, 'f', -1, 64) == text
}

// checkPlain refuses unquoted text with something that was probably meant as syntax, and that YAML takes as part of the
// text: a // comment, a no-break space or curly quotes.
func checkPlain(node *yaml.Node) error {
	switch {
	case node.Style != 0:
	case slashComment.MatchString(node.Value):
		return errors.New("a comment starts with # in YAML. If the slashes belong to the text, quote it")
	case looseNoBreakSpace.MatchString(node.Value):
		return errors.New(adviceNoBreakSpace)
	case curlyQuoted.MatchString(node.Value):
		return errors.New("curly quotes would become part of the text. Replace them with straight ones")
	}
	return nil
}
