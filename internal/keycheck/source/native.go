package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

func parseCode(text, path string) ([]*Block, error) {
	if strings.HasSuffix(path, ".json") {
		return jsonBlocks(text, path)
	}
	parsed, err := parseInPieces(text, path)
	if err != nil {
		return nil, err
	}
	var blocks []*Block
	for _, block := range parsed {
		if block.Type == "resource" && len(block.Labels) != 2 {
			return nil, fmt.Errorf("line %d: a resource must have a type and a name", block.TypeRange.Start.Line)
		}
		classified := classify(block.Type, nativeBlock(block))
		blocks = append(blocks, classified...)
	}
	return blocks, nil
}

// parseInPieces parses a block at a time where it can, since HCL's list of a whole file's tokens takes many times the
// memory of the result. If each piece is valid alone, the file means the same as they do.
func parseInPieces(text, path string) (hclsyntax.Blocks, error) {
	var blocks hclsyntax.Blocks
	start := hcl.InitialPos
	blockEnd := "\n}\n"
	if strings.Contains(text, "\r\n") {
		blockEnd = "\n}\r\n"
	}
	for piece := range strings.SplitAfterSeq(text, blockEnd) {
		body, err := parseNative(piece, path, start)
		if err != nil && len(piece) < len(text) {
			// The cut may have been inside a heredoc or a comment.
			body, err = parseNative(text, path, hcl.InitialPos)
			blocks = nil
			piece = text
		}
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, body.Blocks...)
		if len(piece) == len(text) {
			break
		}
		start.Line += strings.Count(piece, "\n")
		start.Byte += len(piece)
	}
	return blocks, nil
}

func parseNative(text, path string, start hcl.Pos) (*hclsyntax.Body, error) {
	// After a comment on its first line, all of such a file would pass as that comment.
	if strings.Contains(text, "\r") && !strings.Contains(text, "\n") {
		return nil, errors.New("its lines end in CR alone, which Terraform does not read as a line break; use LF or CRLF")
	}
	source := []byte(text)
	if err := checkNesting(hclsyntax.LexConfig, source, start); err != nil {
		return nil, err
	}
	file, diags := hclsyntax.ParseConfig(source, path, start)
	return file.Body.(*hclsyntax.Body), firstError(diags)
}

func nativeBlock(block *hclsyntax.Block) *Block {
	return &Block{Name: strings.Join(block.Labels, "."), At: PlaceOf(block.TypeRange), Arguments: nativeArguments(block.Body)}
}

func nativeArguments(body *hclsyntax.Body) []Argument {
	arguments := make([]Argument, 0, len(body.Attributes)+len(body.Blocks))
	for name, attribute := range body.Attributes {
		arguments = append(arguments, Argument{Name: name, At: PlaceOf(attribute.NameRange), Expr: attribute.Expr})
	}
	slices.SortFunc(arguments, func(a, b Argument) int { return cmp.Compare(a.Name, b.Name) })
	for _, inner := range body.Blocks {
		arguments = append(arguments, Argument{Name: inner.Type, At: PlaceOf(inner.TypeRange), Block: nativeBlock(inner)})
	}
	return arguments
}

// firstError leaves out the later errors, which mostly follow from it.
func firstError(diags hcl.Diagnostics) error {
	for _, diag := range diags {
		if diag.Severity != hcl.DiagError {
			continue
		}
		if diag.Subject == nil {
			return diag
		}
		return fmt.Errorf("line %d: %s. %s", diag.Subject.Start.Line, diag.Summary, diag.Detail)
	}
	return nil
}
