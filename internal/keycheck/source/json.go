package source

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-kibana/internal/text/jsontext"
)

// ErrNotJSON is the error for data that jsondecode would refuse too.
var ErrNotJSON = errors.New("it is not valid JSON")

// JSON reads data whose text starts at that place.
func (r *Reader) JSON(text string, start Place) (hclsyntax.Expression, error) {
	if err := r.admit(text, 1); err != nil {
		return nil, err
	}
	tree, err := parseJSON(text, start)
	if err != nil && !errors.Is(err, jsontext.ErrTooDeep) {
		// The library's error may quote a value.
		return nil, ErrNotJSON
	}
	return tree, err
}

// jsonParser stands in for jsontext.Parse, which keeps neither lines nor repeated keys.
type jsonParser struct {
	*json.Decoder
	text string
	// at is the place of offset, the end of the last token.
	at     Place
	offset int
}

func parseJSON(text string, start Place) (hclsyntax.Expression, error) {
	p := &jsonParser{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, at: start}
	p.UseNumber()
	expr, err := p.value(1)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	} else if err == nil {
		_, err = p.next()
		if errors.Is(err, io.EOF) {
			return expr, nil
		}
		err = errors.New("more text follows the value")
	}
	return nil, fmt.Errorf("line %d: %w", p.at.Line, err)
}

func (p *jsonParser) next() (json.Token, error) {
	token, err := p.Token()
	end := int(p.InputOffset())
	p.at.Line += strings.Count(p.text[p.offset:end], "\n")
	p.offset = end
	return token, err
}

func (p *jsonParser) value(depth int) (hclsyntax.Expression, error) {
	token, err := p.next()
	if err != nil {
		return nil, err
	}
	opening, nested := token.(json.Delim)
	if !nested {
		return scalar(token, p.at), nil
	}
	if depth > jsontext.MaxDepth {
		return nil, jsontext.ErrTooDeep
	}
	where := rangeAt(p.at)
	var parts []hclsyntax.Expression
	for p.More() {
		part, err := p.value(depth + 1)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	if _, err := p.next(); err != nil {
		return nil, err
	}
	if opening == '[' {
		return &hclsyntax.TupleConsExpr{Exprs: parts, SrcRange: where}, nil
	}
	return objectOf(parts, where), nil
}

// objectOf builds an object from parts that alternate between a key and its value.
func objectOf(parts []hclsyntax.Expression, where hcl.Range) *hclsyntax.ObjectConsExpr {
	object := &hclsyntax.ObjectConsExpr{SrcRange: where}
	for i := 0; i+1 < len(parts); i += 2 {
		object.Items = append(object.Items, hclsyntax.ObjectConsItem{KeyExpr: parts[i], ValueExpr: parts[i+1]})
	}
	return object
}

// scalar turns a token into a literal. A number or a bool becomes a string, since the check needs only its text.
func scalar(token json.Token, at Place) hclsyntax.Expression {
	literal := &hclsyntax.LiteralValueExpr{Val: cty.NullVal(cty.DynamicPseudoType), SrcRange: rangeAt(at)}
	if token != nil {
		literal.Val = cty.StringVal(fmt.Sprint(token))
	}
	return literal
}

func rangeAt(at Place) hcl.Range {
	start := hcl.Pos{Line: at.Line, Column: 1}
	return hcl.Range{Filename: at.File, Start: start, End: start}
}
