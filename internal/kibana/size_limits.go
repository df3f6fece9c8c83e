package kibana

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"
)

// limits bound the memory that a reply takes once decoded. Bytes alone cannot: "{}," becomes a hundred times its size.
type limits struct {
	mebibytes int
	// objects cost the most. They include nulls, each of which can decode to a whole struct.
	values, objects int
}

var (
	// memberLimits are for one role or space, alone or in a list. Many are read at once. Kibana takes at most 1 MiB
	// for one by default.
	memberLimits = limits{mebibytes: 4, values: 250_000, objects: 30_000}
	// listLimits are for the replies that a run reads once.
	listLimits = limits{mebibytes: 32, values: 2_000_000, objects: 500_000}
	// spaceListLimits leave room for the spaces' images.
	spaceListLimits = limits{mebibytes: 64, values: 500_000, objects: 30_000}
)

const (
	maxListItems = 100_000
	maxDepth     = 64
	// maxErrorBytes is how much is kept of a reply that is no success.
	maxErrorBytes = 1 << 20
)

var errReplyTooLarge = errors.New("the reply is too large")

func tooLarge(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errReplyTooLarge, fmt.Sprintf(format, args...))
}

func (c call) limits() limits {
	if c.method != http.MethodGet {
		return memberLimits
	}
	return cmp.Or(c.limit, listLimits)
}

func (l limits) bytes() int { return l.mebibytes << 20 }

// extent is how much of a reply has been passed.
type extent struct{ bytes, values, objects int }

// exceeded names a limit that the text between two points is over, or is "".
func (l limits) exceeded(from, to extent) string {
	switch {
	case to.bytes-from.bytes > l.bytes():
		return fmt.Sprintf("%d MiB", l.mebibytes)
	case to.values-from.values > l.values:
		return fmt.Sprintf("%d JSON values", l.values)
	case to.objects-from.objects > l.objects:
		return fmt.Sprintf("%d JSON objects and nulls", l.objects)
	}
	return ""
}

// check measures valid JSON without decoding it.
func (l limits) check(text []byte) error {
	var (
		at, itemStart extent
		depth, items  int
		valueFollows  = true
	)
	isList := bytes.HasPrefix(bytes.TrimSpace(text), []byte("["))
	for ; at.bytes < len(text); at.bytes++ {
		char := text[at.bytes]
		if char <= ' ' {
			continue
		}
		// A member of an object is counted at its key.
		if valueFollows && char != ']' && char != '}' {
			if isList && depth == 1 {
				items, itemStart = items+1, at
			}
			at.values++
		}
		valueFollows = char == '[' || char == '{' || char == ','
		switch char {
		case '"':
			at.bytes = endOfString(text, at.bytes)
		case '{':
			at.objects++
			depth++
		case 'n':
			at.objects++
		case '[':
			depth++
		case ']', '}':
			depth--
		}

		switch ofAll, ofItem := l.exceeded(extent{}, at), memberLimits.exceeded(itemStart, at); {
		case ofAll != "":
			return tooLarge("it has over %s", ofAll)
		case isList && ofItem != "":
			return tooLarge("item %d of the list has over %s", items, ofItem)
		case items > maxListItems:
			return tooLarge("it lists over %d items", maxListItems)
		case depth > maxDepth:
			return tooLarge("it is nested over %d levels deep", maxDepth)
		}
	}
	return nil
}

// endOfString finds the quote that closes the one at start.
func endOfString(text []byte, start int) int {
	i := start + 1
	for ; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}
