package kibanasim

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
)

// Elasticsearch's patterns are wildcards (*, ? and \ to escape) or Lucene regular expressions between slashes.
// The latter are read with Go's syntax, which takes Lucene's extra operators (~, &, @, <>) as plain characters.

// indexPatternProblem is why an index pattern is refused, or "". Older releases store anything.
func indexPatternProblem(p *profile, pattern string) string {
	switch {
	case p.hasFailureStore() && strings.Contains(pattern, "::"):
		return "selectors [::] are not allowed in the index name expression [" + pattern + "]"
	case !p.has(sinceIndexPatternChecks):
		return ""
	case strings.HasPrefix(pattern, "/") && isMalformedRegex(pattern):
		return "invalid regular expression pattern [" + pattern + "]"
	case !strings.HasPrefix(pattern, "/") && strings.Contains(pattern, ","):
		return "commas [,] are not allowed in the index name expression [" + pattern + "]"
	}
	return ""
}

func regexSource(pattern string) (source string, isRegex bool) {
	if len(pattern) < 2 || pattern[0] != '/' || pattern[len(pattern)-1] != '/' {
		return "", false
	}
	return pattern[1 : len(pattern)-1], true
}

// onlyLuceneRefuses matches an open count or quote, a count past an int, an escaped letter that is no class, and a class
// that ends in a range without its end.
var onlyLuceneRefuses = regexp.MustCompile(`[^\\]\{[\d,]*$|\{\d{11,}\}|^[^"\\\[]*"[^"]*$|(^|[^\\])\\[a-ce-rt-vx-z]|[_-z]-\]$`)

var backwardCount = regexp.MustCompile(`\{(\d+),(\d+)\}`)

// isMalformedRegex reports those, and the mistakes that Lucene's syntax and Go's agree on.
func isMalformedRegex(pattern string) bool {
	source, isRegex := regexSource(pattern)
	if !isRegex {
		return true
	}
	if onlyLuceneRefuses.MatchString(source) {
		return true
	}
	_, err := syntax.Parse(source, syntax.Perl)
	var problem *syntax.Error
	if count := backwardCount.FindStringSubmatch(source); count != nil && len(count[1]) >= len(count[2]) && count[1] > count[2] {
		return true
	}
	return errors.As(err, &problem) && slices.Contains([]syntax.ErrorCode{
		syntax.ErrMissingBracket, syntax.ErrMissingParen, syntax.ErrUnexpectedParen,
		syntax.ErrInvalidCharRange, syntax.ErrTrailingBackslash,
	}, problem.Code)
}

// hasMalformedRegex takes a list that Elasticsearch compiles at once. Beside *, it compiles nothing else.
func hasMalformedRegex(patterns []string) bool {
	return !slices.Contains(patterns, "*") && slices.ContainsFunc(patterns, func(pattern string) bool {
		return strings.HasPrefix(pattern, "/") && isMalformedRegex(pattern)
	})
}

// grantCovers reports whether every field that except matches is granted. Metadata fields always are.
func grantCovers(grant, except []string) bool {
	if len(except) == 0 {
		return true
	}
	granted := []*regexp.Regexp{compilePattern("_*")}
	for _, pattern := range grant {
		granted = append(granted, compilePattern(pattern))
	}
	for _, pattern := range except {
		if pattern == "" || slices.Contains(grant, pattern) {
			continue
		}
		for _, name := range sampleNames(pattern) {
			if !slices.ContainsFunc(granted, func(g *regexp.Regexp) bool { return g.MatchString(name) }) {
				return false
			}
		}
	}
	return true
}

// sampleNames fills a pattern's wildcards with a character that no grant spells out, so only a wildcard in the
// grant can match it. A regular expression is taken as its literal start and a star.
func sampleNames(pattern string) []string {
	const stranger = "\U000F0000"
	var names []string
	for _, length := range []int{0, 1, 64} {
		run := strings.Repeat(stranger, length)
		if _, isRegex := regexSource(pattern); isRegex {
			start, _ := compilePattern(pattern).LiteralPrefix()
			names = append(names, start+run)
		} else {
			names = append(names, expandWildcards(pattern, run, stranger, func(s string) string { return s }))
		}
	}
	return names
}

// compilePattern takes a regular expression that Go cannot read as plain text.
func compilePattern(pattern string) *regexp.Regexp {
	if source, isRegex := regexSource(pattern); isRegex {
		if compiled, err := regexp.Compile(`(?s)^(?:` + source + `)$`); err == nil {
			return compiled
		}
	}
	return regexp.MustCompile(`(?s)^` + expandWildcards(pattern, ".*", ".", regexp.QuoteMeta) + `$`)
}

func expandWildcards(pattern, star, question string, quote func(string) string) string {
	var out strings.Builder
	runes := []rune(pattern)
	for i := 0; i < len(runes); i++ {
		switch {
		case runes[i] == '*':
			out.WriteString(star)
		case runes[i] == '?':
			out.WriteString(question)
		case runes[i] == '\\' && i+1 < len(runes):
			i++
			out.WriteString(quote(string(runes[i])))
		default:
			out.WriteString(quote(string(runes[i])))
		}
	}
	return out.String()
}
