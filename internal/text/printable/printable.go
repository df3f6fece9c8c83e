// Package printable makes text from a server or a file safe to show on a terminal.
package printable

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line escapes, as Go would, all that could move the cursor, start a line, reorder text or hide in it.
func Line(text string) string {
	return escape(text, "")
}

// Lines is Line for text that may have line breaks and tabs.
func Lines(text string) string {
	return escape(text, "\n\t")
}

func escape(text, kept string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case unicode.IsPrint(r) || strings.ContainsRune(kept, r):
			out.WriteRune(r)
		default:
			quoted := strconv.QuoteRune(r)
			out.WriteString(strings.Trim(quoted, "'"))
		}
		text = text[size:]
	}
	return out.String()
}
