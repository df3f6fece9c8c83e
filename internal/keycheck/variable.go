package keycheck

import (
	"os"

	"terraform-provider-kibana/internal/keycheck/source"
)

// variable is the value of var.NAME, or unknown if nothing gives it one.
func (e *evaluator) variable(block *source.Block, in *instance, unknown *value) *value {
	own := scope{instance: in, tentative: in.call == nil}
	v, isGiven := e.given(block, own)
	nullable, _ := source.LiteralKey(block.Expr("nullable"))
	switch fallback := block.Expr("default"); {
	case !isGiven && fallback == nil:
		v = unknown
	case !isGiven:
		v = e.evaluate(fallback, own)
	case nullable == "false" && !v.isSure():
		v = anyOf(v, e.evaluate(fallback, own))
	}
	declared := e.typeOf(block.Expr("type"), "var."+block.Name)
	return e.convert(v, declared)
}

// given is the value that a variable gets from its module's call. In the root module it comes from a .tfvars file, or else
// from the environment.
func (e *evaluator) given(block *source.Block, own scope) (v *value, isGiven bool) {
	if own.call != nil {
		argument := own.call.Expr(block.Name)
		return e.evaluate(argument, own.caller), argument != nil
	}
	if expr := e.values()[block.Name]; expr != nil {
		return e.evaluate(expr, own), true
	}
	name := "TF_VAR_" + block.Name
	raw, isSet := os.LookupEnv(name)
	if !isSet {
		return nil, false
	}
	own.mask = "${" + name + "}"
	start := source.Place{File: name, Line: 1}
	// Terraform takes the text as it is for a variable that has a primitive type, or none.
	if declared := block.Expr("type"); declared == nil || e.typeOf(declared, "var."+block.Name).isPrimitive() {
		return own.text(raw, start), true
	}
	expr, err := e.reader.Expression(raw, start)
	if err != nil {
		e.noteLimit(name, err)
		return &value{kind: hidden, text: name + ": " + err.Error(), at: start}, true
	}
	return e.evaluate(expr, own), true
}
