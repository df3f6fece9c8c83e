// Package hcltext writes pieces of HCL, so that whatever a role or a space is called, or holds, stays text.
package hcltext

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
)

var (
	notInLabel = regexp.MustCompile(`[^a-z0-9_]+`)
	hashSuffix = regexp.MustCompile(`--[0-9a-f]{8}$`)
)

// Label makes a valid resource label of a name. Different names can give the same label.
func Label(name string) string {
	label := notInLabel.ReplaceAllString(strings.ToLower(name), "_")
	if label == "" || (label[0] >= '0' && label[0] <= '9') {
		return "_" + label
	}
	return label
}

// UniqueLabel is the name itself where that is a valid label, and else its Label with a hash of the name. It depends
// on no other name, so an address survives when other roles come and go.
func UniqueLabel(name string) string {
	// A name that looks like a hashed label could be another name's label.
	if identifier.MatchString(name) && !hashSuffix.MatchString(name) {
		return name
	}
	hash := sha256.Sum256([]byte(name))
	return fmt.Sprintf("%s--%x", Label(name), hash[:4])
}

// ImportBlock imports the object with that id to the resource with that type and label.
func ImportBlock(typeName, label, id string) *hclwrite.Block {
	block := hclwrite.NewBlock("import", nil)
	address := hcl.Traversal{hcl.TraverseRoot{Name: typeName}, hcl.TraverseAttr{Name: label}}
	block.Body().SetAttributeTraversal("to", address)
	block.Body().SetAttributeValue("id", cty.StringVal(id))
	return block
}

// ImportExample is an import block for a diagnostic. It is indented, since Terraform rewraps lines that are not.
func ImportExample(typeName, id string) string {
	file := hclwrite.NewEmptyFile()
	label := Label(id)
	file.Body().AppendBlock(ImportBlock(typeName, label, id))
	block := strings.TrimSpace(string(file.Bytes()))
	return "  " + strings.ReplaceAll(block, "\n", "\n  ")
}
