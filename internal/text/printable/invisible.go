package printable

import (
	"fmt"
	"unicode"
)

var invisibleNames = map[rune]string{
	'\uFEFF': "a byte-order mark", '\r': "part of a Windows line end", '\n': "a line end", '\t': "a tab", '\u00A0': "a no-break space",
}

// FirstInvisible names a character that a reader of the text would not see, and that is unlikely to be meant.
func FirstInvisible(text string) (name string, found bool) {
	runes := []rune(text)
	for i, r := range runes {
		isInside := i > 0 && i < len(runes)-1
		// Joiners and selectors are part of how some scripts and emoji are written.
		isSpelling := i > 0 && runes[i-1] > unicode.MaxLatin1 && (unicode.Is(unicode.Join_Control, r) || unicode.Is(unicode.Variation_Selector, r))
		isSpace := r == '\t' || r == '\n' || unicode.Is(unicode.Zs, r)
		switch {
		case r == ' ', isSpelling, isSpace && isInside:
		case isSpace, unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp):
			name = fmt.Sprintf("%U", r)
			if invisibleNames[r] != "" {
				name += " (" + invisibleNames[r] + ")"
			}
			return name, true
		}
	}
	return "", false
}
