package pattern

import (
	"strconv"
	"strings"
	"unicode"
)

// class reads what follows a [.
func (p *parser) class() Set {
	negated := p.take('^')
	members := []Set{p.classMember()}
	for len(p.rest) > 0 && !p.peek("]") {
		members = append(members, p.classMember())
	}
	p.close('[', ']')
	if negated {
		return p.Minus(anyChar, p.Union(members...))
	}
	return p.Union(members...)
}

func (p *parser) classMember() Set {
	escaped := p.take('\\')
	if escaped {
		if s, ok := p.escape(); ok {
			return s
		}
	}
	lo := p.next()
	if (escaped && p.lucene10) || !p.take('-') {
		return p.between(lo, lo)
	}
	p.take('\\')
	hi := p.next()
	if lo > hi {
		return p.refuse("the range from %q to %q runs backward; for a literal - write \\-", lo, hi)
	}
	return p.between(lo, hi)
}

var namedClasses = map[rune][]span{
	'd': {{'0', '9'}},
	's': {{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}},
	'w': {{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}},
}

// escape reads a letter or a backslash that follows a backslash, and reports false for any other character.
func (p *parser) escape() (Set, bool) {
	if p.take('\\') {
		return p.between('\\', '\\'), true
	}
	if len(p.rest) == 0 || p.rest[0] > unicode.MaxASCII || !unicode.IsLetter(p.rest[0]) {
		return None, false
	}
	letter := p.next()
	spans, ok := namedClasses[unicode.ToLower(letter)]
	if !ok {
		return p.refuse(`\%c is not one of the classes \d, \s, \w, \D, \S and \W`, letter), true
	}
	s := None
	for _, member := range spans {
		s = p.Union(s, p.between(member.lo, member.hi))
	}
	if unicode.IsUpper(letter) {
		return p.Minus(anyChar, s), true
	}
	return s, true
}

// interval reads the inside of <1-10>. Bounds of one width fix the width, and others allow any leading zeros.
func (p *parser) interval(text string) Set {
	if strings.ContainsFunc(text, func(c rune) bool { return c > unicode.MaxASCII && unicode.IsDigit(c) }) {
		// Java reads the digits of every script.
		return p.stop(ErrTooComplex)
	}
	from, to, _ := strings.Cut(text, "-")
	first, firstErr := strconv.ParseInt(from, 10, 32)
	second, secondErr := strconv.ParseInt(to, 10, 32)
	if firstErr != nil || secondErr != nil || strings.Contains(to, "-") {
		return p.refuse("%q is not an interval such as <1-10>; for a literal < write \\<", "<"+text+">")
	}
	lo := strconv.FormatInt(min(first, second), 10)
	hi := strconv.FormatInt(max(first, second), 10)
	if len(from) == len(to) {
		paddedLo := strings.Repeat("0", len(from)-len(lo)) + lo
		paddedHi := strings.Repeat("0", len(to)-len(hi)) + hi
		return p.digitsBetween(paddedLo, paddedHi)
	}

	numbers := None
	for ; len(lo) < len(hi); lo = "1" + strings.Repeat("0", len(lo)) {
		nines := strings.Repeat("9", len(lo))
		numbers = p.Union(numbers, p.digitsBetween(lo, nines))
	}
	leadingZeros := p.repeat(p.between('0', '0'), 0, unbounded)
	numbers = p.Union(numbers, p.digitsBetween(lo, hi))
	return p.concat(leadingZeros, numbers)
}

// digitsBetween is the set of the strings of digits from lo to hi, which must have the same length.
func (p *parser) digitsBetween(lo, hi string) Set {
	width := int32(len(lo))
	if strings.Trim(lo, "0") == "" && strings.Trim(hi, "9") == "" {
		return p.repeat(p.between('0', '9'), width, width)
	}
	low, high := rune(lo[0]), rune(hi[0])
	if low == high {
		return p.concat(p.between(low, low), p.digitsBetween(lo[1:], hi[1:]))
	}
	zeros, nines := strings.Repeat("0", len(lo)-1), strings.Repeat("9", len(lo)-1)
	s := p.Union(p.digitsBetween(lo, lo[:1]+nines), p.digitsBetween(hi[:1]+zeros, hi))
	if low+1 < high {
		middle := p.concat(p.between(low+1, high-1), p.digitsBetween(zeros, nines))
		s = p.Union(s, middle)
	}
	return s
}
