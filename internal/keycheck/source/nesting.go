package source

import (
	"bytes"
	"fmt"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/text/jsontext"
)

var closers = map[hclsyntax.TokenType]hclsyntax.TokenType{
	hclsyntax.TokenOBrace:          hclsyntax.TokenCBrace,
	hclsyntax.TokenOBrack:          hclsyntax.TokenCBrack,
	hclsyntax.TokenOParen:          hclsyntax.TokenCParen,
	hclsyntax.TokenTemplateInterp:  hclsyntax.TokenTemplateSeqEnd,
	hclsyntax.TokenTemplateControl: hclsyntax.TokenTemplateSeqEnd,
}

// level is an open bracket.
type level struct {
	closer hclsyntax.TokenType
	// byLine is set where a line break ends an expression: in a body or an object, but not in a for.
	byLine bool
	// base is the depth just inside the bracket. Operators add to depth until their expression ends.
	base, depth int
}

// nesting follows how deep HCL's parser would recurse: for brackets, but also for ?, !, -, [*] and %{if}.
type nesting struct {
	levels   []level
	previous hclsyntax.TokenType
}

type lexer func(source []byte, filename string, start hcl.Pos) (hclsyntax.Tokens, hcl.Diagnostics)

// fewOpeners is how many levels the parser's stack holds with ease.
const fewOpeners = 10_000

// checkNesting refuses what could overflow the parser's stack; the lexer does not recurse. Lexing costs half as much
// as parsing, so it is spared where there are too few openers to do harm.
func checkNesting(lex lexer, source []byte, start hcl.Pos) error {
	openers := 0
	for _, opener := range []byte("[{(?!-") {
		openers += bytes.Count(source, []byte{opener})
	}
	if openers <= fewOpeners {
		return nil
	}
	// The parser reports the lexer's errors again.
	tokens, _ := lex(source, "", start)
	return checkTokens(tokens)
}

func checkTokens(tokens hclsyntax.Tokens) error {
	n := nesting{levels: []level{{closer: hclsyntax.TokenNil, byLine: true}}}
	for _, token := range tokens {
		n.read(token)
		if n.level(0).depth > jsontext.MaxDepth {
			return fmt.Errorf("line %d: %w", token.Range.Start.Line, jsontext.ErrTooDeep)
		}
	}
	return nil
}

// level returns an open bracket: 0 is the innermost, and 1 is the one around it.
func (n *nesting) level(out int) *level {
	return &n.levels[len(n.levels)-1-out]
}

func (n *nesting) read(token hclsyntax.Token) {
	current := n.level(0)
	switch token.Type {
	case hclsyntax.TokenNewline, hclsyntax.TokenComment:
		if current.byLine && bytes.HasSuffix(token.Bytes, []byte("\n")) {
			current.depth = current.base
		}
		return
	case hclsyntax.TokenComma:
		current.depth = current.base
	case hclsyntax.TokenQuestion, hclsyntax.TokenBang, hclsyntax.TokenMinus:
		current.depth++
	case hclsyntax.TokenStar:
		if n.previous == hclsyntax.TokenOBrack {
			n.level(1).depth++
		}
	case hclsyntax.TokenIdent:
		n.readWord(string(token.Bytes))
	case current.closer:
		n.levels = n.levels[:len(n.levels)-1]
	default:
		if closer, opens := closers[token.Type]; opens {
			inside := current.depth + 1
			n.levels = append(n.levels, level{closer, token.Type == hclsyntax.TokenOBrace, inside, inside})
		}
	}
	n.previous = token.Type
}

func (n *nesting) readWord(word string) {
	switch {
	case n.previous == hclsyntax.TokenOBrace && word == "for":
		n.level(0).byLine = false
	case n.previous != hclsyntax.TokenTemplateControl:
	case word == "if" || word == "for":
		n.level(1).depth++
	case word == "endif" || word == "endfor":
		n.level(1).depth = max(n.level(1).depth-1, n.level(1).base)
	}
}
