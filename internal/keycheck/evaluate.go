package keycheck

import (
	"errors"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/hcltext"
)

const (
	// maxChain bounds the recursion through locals that refer to locals, which the limit on nesting does not.
	maxChain = 10_000
	// workBudget bounds time and memory: a unit of work allocates up to about 200 bytes.
	workBudget = 2_000_000
)

var (
	errWorkBudget = errors.New("it takes more work than the limit allows")
	errChain      = errors.New("a value is past the limit of 10,000 references in a chain")
)

// evaluator finds the values of the expressions of one root module and all that it calls.
type evaluator struct {
	reader *source.Reader
	root   *instance
	// installed and values are those of the root module, read when they are first needed.
	installed func() map[string]source.Installation
	values    func() map[string]hclsyntax.Expression

	steps      map[step]*value
	indexes    map[*value]map[string][]*member
	references map[hclsyntax.Expression][]hcl.Traversal
	decoded    map[[2]string]*value
	types      map[hclsyntax.Expression]*constraint
	folders    map[string]*source.Module
	// used has the keys that the code reads by name.
	used map[origin]bool
	// gaps has a message for each piece of input that was left out because it is past a limit.
	gaps []Message
	// skipped counts the branches that were passed over.
	skipped     int
	chain, work int
}

// spend ends the evaluation once the work budget is used up. See catchPanic.
func (e *evaluator) spend(work int) {
	e.work += work
	if e.work > workBudget {
		panic(errWorkBudget)
	}
}

// noteLimit records input that is past a limit, whether or not a role turns out to be made from it.
func (e *evaluator) noteLimit(name string, err error) {
	if source.IsLimit(err) {
		e.giveUp(name, err)
	}
}

func (e *evaluator) giveUp(name string, cause error) {
	e.gaps = append(e.gaps, notChecked(name, cause))
}

func (e *evaluator) evaluate(expr hclsyntax.Expression, in scope) *value {
	if expr == nil {
		return nil
	}
	e.spend(1)
	if e.chain >= maxChain {
		e.giveUp(in.place(expr).File, errChain)
		return in.hidden("a chain of references this long", expr)
	}
	e.chain++
	defer func() { e.chain-- }()

	switch expr := expr.(type) {
	case *hclsyntax.LiteralValueExpr:
		if expr.Val.IsNull() {
			return &value{kind: null, tentative: in.tentative}
		}
		return in.text(source.Text(expr.Val), in.place(expr))
	case *hclsyntax.TemplateExpr:
		return e.template(expr, in)
	case *hclsyntax.TemplateJoinExpr:
		return &value{kind: unknownText, from: []*value{e.evaluate(expr.Tuple, in)}}
	case *hclsyntax.BinaryOpExpr:
		return operate(expr.Op, e.evaluate(expr.LHS, in), e.evaluate(expr.RHS, in))
	case *hclsyntax.UnaryOpExpr:
		return operate(expr.Op, e.evaluate(expr.Val, in), nil)
	case *source.Template:
		in.line = expr.Line
		return e.evaluate(expr.Expression, in)
	case *hclsyntax.ParenthesesExpr:
		return e.evaluate(expr.Expression, in)
	case *hclsyntax.TemplateWrapExpr:
		return e.evaluate(expr.Wrapped, in)
	case *hclsyntax.ObjectConsKeyExpr:
		return e.evaluate(expr.Wrapped, in)
	case *hclsyntax.ConditionalExpr:
		return e.conditional(expr, in)
	case *hclsyntax.TupleConsExpr:
		return sequenceOf(e.evaluateAll(expr.Exprs, in), !in.tentative)
	case *hclsyntax.ObjectConsExpr:
		return e.object(expr, in)
	case *hclsyntax.ForExpr:
		return e.loop(expr, in)
	case *hclsyntax.FunctionCallExpr:
		return e.call(expr, in)
	case *hclsyntax.ScopeTraversalExpr:
		return e.reference(expr, in)
	case *hclsyntax.RelativeTraversalExpr:
		return e.traverse(e.evaluate(expr.Source, in), expr.Traversal)
	case *hclsyntax.IndexExpr:
		return e.index(e.evaluate(expr.Collection, in), e.evaluate(expr.Key, in), expr.Key)
	case *hclsyntax.SplatExpr:
		return e.splat(expr, in)
	case *hclsyntax.AnonSymbolExpr:
		return in.splatted
	}
	return in.hidden("this expression", expr)
}

func (e *evaluator) evaluateAll(exprs []hclsyntax.Expression, in scope) []*value {
	values := make([]*value, len(exprs))
	for i, expr := range exprs {
		values[i] = e.evaluate(expr, in)
	}
	return values
}

func (e *evaluator) traverse(v *value, steps hcl.Traversal) *value {
	for _, step := range steps {
		v = e.get(v, source.KeyOf(step))
	}
	return v
}

func (e *evaluator) conditional(expr *hclsyntax.ConditionalExpr, in scope) *value {
	condition := e.evaluate(expr.Condition, in)
	in.guarded = true
	holds, known := condition.truth()
	isDecided := known && e.varies(expr.Condition, in)
	var then, otherwise *value
	if !isDecided || holds {
		then = e.evaluate(expr.TrueResult, in)
	}
	if !isDecided || !holds {
		otherwise = e.evaluate(expr.FalseResult, in)
	}
	result := anyOf(then, otherwise)
	if isDecided {
		e.skipped++
	} else {
		result = perhaps(result)
	}
	if negation, isUnary := withoutParentheses(expr.Condition).(*hclsyntax.UnaryOpExpr); isUnary && isCan(negation.Val) {
		result = result.attempting(condition, then)
	} else if isCan(expr.Condition) {
		result = result.attempting(condition, otherwise)
	}
	return result.madeFrom(condition)
}

func (e *evaluator) object(expr *hclsyntax.ObjectConsExpr, in scope) *value {
	e.spend(2 * len(expr.Items))
	result := &value{kind: object, tentative: in.tentative, members: make([]*member, 0, len(expr.Items))}
	written := map[string]*member{}
	for _, item := range expr.Items {
		m := &member{at: in.place(item.KeyExpr), value: e.evaluate(item.ValueExpr, in)}
		name, isWritten := source.LiteralKey(item.KeyExpr)
		if !isWritten {
			m.key = e.evaluate(item.KeyExpr, in)
			result.members = append(result.members, m)
			continue
		}
		m.key = (&value{kind: text, text: name, at: m.at}).masked(in.mask)
		if earlier := written[name]; earlier != nil {
			note := remarkOf(Repeated, origin{m.at, name},
				"%s is written twice in one object. Terraform drops the one on line %d.", hcltext.Key(name), earlier.at.Line)
			m.value = m.value.madeFrom(note)
			*earlier = *m
			continue
		}
		written[name] = m
		result.members = append(result.members, m)
	}
	return result
}
