package keycheck

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// Texts are worked out for the paths of files and for conditions on keys, which are short and few.
const (
	maxText         = 1024
	maxCombinations = 64
)

func textOf(s string) *value { return &value{kind: text, text: s} }

func byText(a, b *value) int {
	first, _ := a.constantText()
	second, _ := b.constantText()
	return cmp.Compare(first, second)
}

func (v *value) truth() (holds, known bool) {
	s, _ := v.constantText()
	return s == "true", s == "true" || s == "false"
}

func (e *evaluator) template(expr *hclsyntax.TemplateExpr, in scope) *value {
	if expr.IsStringLiteral() {
		return e.evaluate(expr.Parts[0], in)
	}
	parts := e.evaluateAll(expr.Parts, in)
	// The lines of a heredoc are parts of their own, and may be YAML of any length.
	if !slices.ContainsFunc(expr.Parts, isComputed) && len(parts) > 0 {
		var whole strings.Builder
		for _, part := range parts {
			whole.WriteString(part.text)
		}
		e.spend(whole.Len() / 100)
		return in.text(whole.String(), parts[0].at)
	}
	return e.combine(parts, func(texts []string) string { return strings.Join(texts, "") })
}

func isComputed(expr hclsyntax.Expression) bool {
	_, literal := expr.(*hclsyntax.LiteralValueExpr)
	return !literal
}

// combine applies a function to each combination of the texts that its arguments may be.
func (e *evaluator) combine(args []*value, apply func([]string) string) *value {
	unknown := &value{kind: unknownText, from: args}
	choices := make([][]*value, len(args))
	count := 1
	sure := true
	for i, arg := range args {
		choices[i], _ = e.options(arg)
		count *= len(choices[i])
		if count > maxCombinations {
			return unknown
		}
		sure = sure && arg.sole().is(text)
	}
	result := &value{kind: choice, from: args}
	if sure {
		result.kind = derived
	}
	for n := range count {
		combination := make([]*value, len(args))
		size := 0
		for i, options := range choices {
			v := options[n%len(options)]
			size += len(v.text)
			if v.kind != text || size > maxText {
				return unknown
			}
			combination[i] = v
			n /= len(options)
		}
		joined := applied(apply, combination)
		e.spend(1 + len(args) + len(joined.text)/100)
		result.items = append(result.items, joined)
	}
	return result
}

// applied is the text that a function makes of some texts. Its mask is what the function makes of their masks.
func applied(apply func([]string) string, args []*value) *value {
	result := &value{kind: text}
	isMasked := false
	texts, shown := make([]string, len(args)), make([]string, len(args))
	for i, v := range args {
		texts[i], shown[i] = v.text, v.shown()
		result.tentative = result.tentative || v.tentative
		isMasked = isMasked || v.extrasOrZero().mask != ""
	}
	result.text = apply(texts)
	if isMasked {
		mask := cmp.Or(apply(shown), "${TF_VAR_...}")
		return result.masked(mask)
	}
	return result
}

// textFunctions are the functions on texts that can be evaluated. A key is the name and the number of arguments.
var textFunctions = map[string]func([]string) string{
	"tostring/1":    func(a []string) string { return a[0] },
	"lower/1":       func(a []string) string { return strings.ToLower(a[0]) },
	"upper/1":       func(a []string) string { return strings.ToUpper(a[0]) },
	"trimspace/1":   func(a []string) string { return strings.TrimSpace(a[0]) },
	"basename/1":    func(a []string) string { return path.Base(a[0]) },
	"dirname/1":     func(a []string) string { return path.Dir(a[0]) },
	"trimprefix/2":  func(a []string) string { return strings.TrimPrefix(a[0], a[1]) },
	"trimsuffix/2":  func(a []string) string { return strings.TrimSuffix(a[0], a[1]) },
	"startswith/2":  func(a []string) string { return strconv.FormatBool(strings.HasPrefix(a[0], a[1])) },
	"endswith/2":    func(a []string) string { return strconv.FormatBool(strings.HasSuffix(a[0], a[1])) },
	"strcontains/2": func(a []string) string { return strconv.FormatBool(strings.Contains(a[0], a[1])) },
}

// compute evaluates the functions that paths and conditions are made with.
func (e *evaluator) compute(name string, args []*value) (*value, bool) {
	signature := name + "/" + strconv.Itoa(len(args))
	if apply := textFunctions[signature]; apply != nil {
		return e.combine(args, apply), true
	}
	last := args[len(args)-1].sole()
	first, _ := args[0].constantText()
	hasOnlyStringVerbs := strings.Count(first, "%") == len(args)-1 && strings.Count(first, "%s") == len(args)-1
	switch {
	case name == "format" && hasOnlyStringVerbs:
		pieces := strings.Split(first, "%s")
		return e.combine(args, func(a []string) string {
			var out strings.Builder
			for i, piece := range pieces[1:] {
				out.WriteString(a[i+1] + piece)
			}
			return pieces[0] + out.String()
		}), true
	case name == "join" && len(args) == 2 && last.is(tuple):
		return e.combine(append(args[:1:1], last.items...), func(a []string) string { return strings.Join(a[1:], a[0]) }), true
	case name == "replace" && len(args) == 3 && isPlainText(args[1].sole()):
		return e.combine(args, func(a []string) string { return strings.ReplaceAll(a[0], a[1], a[2]) }), true
	case name == "contains" && len(args) == 2:
		return e.contains(args[0].sole(), last).madeFrom(args...), true
	}
	return nil, false
}

// isPlainText reports a text that replace does not take for a regular expression.
func isPlainText(v *value) bool {
	if !v.is(text) {
		return false
	}
	isInSlashes := len(v.text) > 1 && strings.HasPrefix(v.text, "/") && strings.HasSuffix(v.text, "/")
	return !isInSlashes
}

func (e *evaluator) contains(among, wanted *value) *value {
	name, known := wanted.constantText()
	if !known || !among.is(tuple) {
		return &value{kind: unknownText}
	}
	e.spend(len(among.items) / 16)
	for _, item := range among.items {
		if s, known := item.constantText(); !known {
			return &value{kind: unknownText}
		} else if s == name {
			return textOf("true")
		}
	}
	return textOf("false")
}

// operate works out comparisons and logic. The right side of a unary operator is nil.
func operate(op *hclsyntax.Operation, left, right *value) *value {
	var holds, known bool
	a, knowsA := left.truth()
	b, knowsB := right.truth()
	knowsBoth := knowsA && knowsB
	switch op {
	case hclsyntax.OpLogicalNot:
		holds, known = !a, knowsA
	case hclsyntax.OpLogicalAnd:
		oneIsFalse := knowsA && !a || knowsB && !b
		holds, known = a && b, knowsBoth || oneIsFalse
	case hclsyntax.OpLogicalOr:
		holds = a || b
		known = knowsBoth || holds
	case hclsyntax.OpEqual, hclsyntax.OpNotEqual:
		holds, known = equal(left.sole(), right.sole())
		holds = holds == (op == hclsyntax.OpEqual)
	}
	result := &value{kind: unknownText, from: []*value{left, right}}
	if known {
		result.kind, result.text = text, strconv.FormatBool(holds)
	}
	return result
}

func equal(a, b *value) (same, known bool) {
	isScalar := func(v *value) bool { return (v.is(text) || v.is(null)) && !v.tentative }
	if isScalar(a) && isScalar(b) {
		return a.kind == b.kind && a.text == b.text, true
	}
	differInType := isScalar(a) && b.isSure() || isScalar(b) && a.isSure()
	return false, differInType
}
