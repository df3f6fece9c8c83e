// Package hcltext writes the pieces of HCL that name a role or a space, so that whatever it is called stays text.
package hcltext

import (
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
)

var notInLabel = regexp.MustCompile(`[^a-z0-9_]+`)

// Label makes a valid resource label of a name. Different names can give the same label.
func Label(name string) string {
	label := notInLabel.ReplaceAllString(strings.ToLower(name), "_")
	if label == "" || (label[0] >= '0' && label[0] <= '9') {
		return "_" + label
	}
	return label
}

// ImportBlock imports the object with that id to the resource with that type and label.
func ImportBlock(typeName, label, id string) *hclwrite.Block {
	block := hclwrite.NewBlock("import", nil)
	block.Body().SetAttributeTraversal("to", hcl.Traversal{hcl.TraverseRoot{Name: typeName}, hcl.TraverseAttr{Name: label}})
	block.Body().SetAttributeValue("id", cty.StringVal(id))
	return block
}

// ImportExample is an import block for a diagnostic. It is indented, since Terraform rewraps lines that are not.
func ImportExample(typeName, id string) string {
	file := hclwrite.NewEmptyFile()
	file.Body().AppendBlock(ImportBlock(typeName, Label(id), id))
	return "  " + strings.ReplaceAll(strings.TrimSpace(string(file.Bytes())), "\n", "\n  ")
}
