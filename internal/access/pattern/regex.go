package pattern

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// parser reads Lucene's regular expressions with every optional operator on, as Elasticsearch does. After an error it
// is at the end of the text, so that each rule returns.
type parser struct {
	*Algebra
	rest []rune
	// lucene10 selects the grammar of Elasticsearch 9, and not that of 8.
	lucene10 bool
	err      error
}

func (a *Algebra) regex(source []rune, lucene10 bool) (Set, error) {
	if len(source) == 0 {
		return emptyString, nil
	}
	p := parser{Algebra: a, rest: source, lucene10: lucene10}
	s := p.union()
	if len(p.rest) > 0 {
		p.refuse("a ) has no ( before it")
	}
	return s, p.err
}

func (p *parser) stop(err error) Set {
	if p.err == nil {
		p.err = err
	}
	p.rest = nil
	return None
}

func (p *parser) refuse(format string, args ...any) Set {
	return p.stop(SyntaxError(fmt.Sprintf(format, args...)))
}

func (p *parser) peek(chars string) bool {
	return len(p.rest) > 0 && strings.ContainsRune(chars, p.rest[0])
}

func (p *parser) take(c rune) bool {
	if len(p.rest) == 0 || p.rest[0] != c {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *parser) next() rune {
	if len(p.rest) == 0 {
		p.refuse("it ends where a character must follow")
		return 0
	}
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

func (p *parser) close(opening, closing rune) {
	if !p.take(closing) {
		p.refuse("a %c has no %c after it", opening, closing)
	}
}

// until takes the text up to the closing character, and that character.
func (p *parser) until(opening, closing rune) string {
	end := slices.Index(p.rest, closing)
	if end < 0 {
		end = len(p.rest)
	}
	text := string(p.rest[:end])
	p.rest = p.rest[end:]
	p.close(opening, closing)
	return text
}

func (p *parser) union() Set {
	parts := []Set{p.intersection()}
	for p.take('|') {
		parts = append(parts, p.intersection())
	}
	return p.Union(parts...)
}

func (p *parser) intersection() Set {
	parts := []Set{p.sequence()}
	for p.take('&') {
		parts = append(parts, p.sequence())
	}
	return p.Intersect(parts...)
}

func (p *parser) sequence() Set {
	parts := []Set{p.repetition()}
	for len(p.rest) > 0 && !p.peek(")|&") {
		parts = append(parts, p.repetition())
	}
	// Each group that starts another is built anew in it, so nested groups take quadratic work.
	if p.isOverBudget() {
		return p.stop(ErrTooComplex)
	}
	return p.Concat(parts...)
}

func (p *parser) repetition() Set {
	s := p.complement()
	for p.peek("?*+{") {
		switch p.next() {
		case '?':
			s = p.repeat(s, 0, 1)
		case '*':
			s = p.atLeast(s, 0)
		case '+':
			s = p.atLeast(s, 1)
		default:
			s = p.counted(s)
		}
	}
	return s
}

// atLeast repeats s that many times or more. As in Lucene, a star over an empty set does not match even the empty
// string.
func (p *parser) atLeast(s Set, least int32) Set {
	if least == 0 && p.nodes[s].op != opRange {
		switch p.Exists(s) {
		case No:
			return None
		case Undecided:
			return p.stop(ErrTooComplex)
		}
	}
	return p.repeat(s, least, unbounded)
}

func (p *parser) counted(s Set) Set {
	text := p.until('{', '}')
	from, to, isRange := strings.Cut(text, ",")
	if !isRange {
		to = from
	}
	least, leastErr := strconv.ParseUint(from, 10, 31)
	most, mostErr := strconv.ParseUint(to, 10, 31)
	switch {
	case leastErr == nil && to == "":
		return p.atLeast(s, int32(least))
	case leastErr != nil || mostErr != nil:
		return p.refuse("%q is not a count such as {2}, {2,} or {2,5}, of at most 2147483647", "{"+text+"}")
	case least > most && p.lucene10:
		return p.refuse("the count {%s} runs backward", text)
	case least > most:
		return None
	}
	return p.repeat(s, int32(least), int32(most))
}

func (p *parser) complement() Set {
	if p.take('~') {
		return p.not(p.complement())
	}
	return p.operand()
}

// operand reads one character, class, interval, quoted string or group. As in Lucene, an operator that stands where an
// operand belongs is a literal character.
func (p *parser) operand() Set {
	switch c := p.next(); c {
	case '.':
		return anyChar
	case '#':
		return None
	case '@':
		return Any
	case '"':
		return p.Literal(p.until('"', '"'))
	case '<':
		return p.interval(p.until('<', '>'))
	case '[':
		return p.class()
	case '(':
		if p.take(')') {
			return emptyString
		}
		s := p.union()
		p.close('(', ')')
		return s
	case '\\':
		if s, ok := p.escape(); ok {
			return s
		}
		c = p.next()
		return p.between(c, c)
	default:
		return p.between(c, c)
	}
}
