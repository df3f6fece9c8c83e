package source

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/role/model"
)

// Kind is a sort of block. Its value is a word that every file with such a block contains, so other files need no parsing.
type Kind string

// A Local is one attribute of a locals block, with the argument "value". A Provider is one of required_providers,
// likewise.
const (
	Role     Kind = model.TypeName
	Call     Kind = "module"
	Variable Kind = "variable"
	Output   Kind = "output"
	Local    Kind = "locals"
	Provider Kind = "required_providers"
	Other    Kind = ""
)

func (k Kind) mayBeIn(text string) bool {
	if k == Other {
		return true
	}
	_, rest, found := strings.Cut(text, string(k))
	for found {
		// A reference, such as module.name or ${path.module}, does not start a block.
		isReference := strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, "}")
		if !isReference {
			return true
		}
		_, rest, found = strings.Cut(rest, string(k))
	}
	// JSON may spell any letter as an escape.
	return strings.Contains(text, `\u006`) || strings.Contains(text, `\u007`) || strings.Contains(text, `\u005`)
}

// Block is a block at the top of a file, or inside another.
type Block struct {
	// Name is its labels, joined by dots.
	Name      string
	At        Place
	Arguments []Argument

	kind Kind
}

// Argument is an attribute with its Expr, or a Block inside another.
type Argument struct {
	Name  string
	At    Place
	Expr  hclsyntax.Expression
	Block *Block
}

// Expr is the expression of the named attribute, or nil if the block is nil or lacks the attribute.
func (b *Block) Expr(name string) hclsyntax.Expression {
	return b.argument(name).Expr
}

// Inner is a block inside this one, or nil.
func (b *Block) Inner(name string) *Block {
	return b.argument(name).Block
}

func (b *Block) argument(name string) Argument {
	if b != nil {
		for _, argument := range b.Arguments {
			if argument.Name == name {
				return argument
			}
		}
	}
	return Argument{}
}

// override replaces whole arguments, except that a lifecycle block is merged.
func (b *Block) override(with *Block) {
	replaced := map[string]bool{}
	var added []Argument
	for _, argument := range with.Arguments {
		if base := b.Inner("lifecycle"); argument.Name == "lifecycle" && base != nil && argument.Block != nil {
			base.override(argument.Block)
		} else if !ignoresNothing(argument) {
			replaced[argument.Name] = true
			added = append(added, argument)
		}
	}
	b.Arguments = slices.DeleteFunc(b.Arguments, func(a Argument) bool { return replaced[a.Name] })
	b.Arguments = append(b.Arguments, added...)
}

// ignoresNothing reports ignore_changes = [], which Terraform takes in an override file as if it were not there.
func ignoresNothing(argument Argument) bool {
	list, isList := argument.Expr.(*hclsyntax.TupleConsExpr)
	return argument.Name == "ignore_changes" && isList && len(list.Exprs) == 0
}

// classify sets the kind of a top-level block. It splits locals and required_providers into a block for each attribute.
func classify(blockType string, block *Block) []*Block {
	switch kind := Kind(blockType); {
	case kind == Local:
		return eachArgument(Local, block)
	case blockType == "terraform":
		var providers []*Block
		for _, argument := range block.Arguments {
			if Kind(argument.Name) == Provider && argument.Block != nil {
				providers = append(providers, eachArgument(Provider, argument.Block)...)
			}
		}
		return providers
	case kind == Call || kind == Variable || kind == Output:
		block.kind = kind
	case blockType == "resource" && strings.HasPrefix(block.Name, model.TypeName+"."):
		block.kind = Role
	default:
		block.Name = blockType + "." + block.Name
	}
	return []*Block{block}
}

func eachArgument(kind Kind, block *Block) []*Block {
	var split []*Block
	for _, argument := range block.Arguments {
		if argument.Expr != nil {
			value := Argument{Name: "value", At: argument.At, Expr: argument.Expr}
			split = append(split, &Block{Name: argument.Name, At: argument.At, Arguments: []Argument{value}, kind: kind})
		}
	}
	return split
}
