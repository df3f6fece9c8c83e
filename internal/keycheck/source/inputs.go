package source

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// Values are the variables that a root module's own .tfvars files set, and then the reader's VarFiles.
// A later file replaces an earlier one's value.
func (m *Module) Values() map[string]hclsyntax.Expression {
	var first, later []string
	for _, name := range m.others {
		if stem := strings.TrimSuffix(name, ".json"); stem == "terraform.tfvars" {
			first = append(first, filepath.Join(m.Dir, name))
		} else if strings.HasSuffix(stem, ".auto.tfvars") {
			later = append(later, filepath.Join(m.Dir, name))
		}
	}
	values := map[string]hclsyntax.Expression{}
	for _, path := range slices.Concat(first, later, m.reader.VarFiles) {
		arguments, err := m.reader.values(path)
		if err != nil {
			m.reader.Failures = append(m.reader.Failures, Failure{path, err})
		}
		for _, argument := range arguments {
			values[argument.Name] = argument.Expr
		}
	}
	return values
}

func (r *Reader) values(path string) ([]Argument, error) {
	text, err := r.Text(path)
	if err == nil {
		err = r.admit(text, 1)
	}
	if err != nil {
		return nil, err
	}
	if strings.HasSuffix(path, ".json") {
		top, err := parseJSON(text, Place{path, 1})
		return jsonArguments(top), err
	}
	body, err := parseNative(text, path, hcl.InitialPos)
	if err != nil {
		return nil, err
	}
	return nativeArguments(body), nil
}

// Expression parses the value of an environment variable. Its errors quote none of the text.
func (r *Reader) Expression(text string, start Place) (hclsyntax.Expression, error) {
	if err := r.admit(text, 1); err != nil {
		return nil, err
	}
	if err := checkNesting(hclsyntax.LexExpression, []byte(text), hcl.InitialPos); err != nil {
		return nil, err
	}
	expr, diags := hclsyntax.ParseExpression([]byte(text), start.File, hcl.InitialPos)
	if diags.HasErrors() {
		return nil, errors.New("it is not valid HCL or JSON")
	}
	return expr, nil
}

// Path resolves a path as Terraform does while it works in this module's folder.
func (m *Module) Path(path string) string {
	if home, err := os.UserHomeDir(); err == nil && IsInHome(path) {
		return filepath.Join(home, path[1:])
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(m.Dir, path)
}

// IsInHome reports a path that starts with the ~ which file and pathexpand take for the home folder.
func IsInHome(path string) bool { return strings.HasPrefix(filepath.ToSlash(path)+"/", "~/") }
