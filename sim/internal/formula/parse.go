package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	exprparser "github.com/expr-lang/expr/parser"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// maxTerms bounds a tree. Only chained comparisons, which repeat their middle
// operands, can make one larger than its text.
const maxTerms = 4 * MaxLength

// parser turns expr's tree for a source into one of nodes.
type parser struct {
	*source
	tokenAt map[int]token // by offset in the text that expr reads
	terms   int
	err     error // the first
}

func (s *source) parse() (*node, error) {
	if err := s.scan(); err != nil {
		return nil, err
	}
	p := parser{source: s, tokenAt: map[int]token{}}
	text := p.inExprSyntax()
	if p.err != nil {
		return nil, p.err
	}
	tree, err := exprparser.Parse(text)
	if err != nil {
		culprit := s.tokens[len(s.tokens)-1]
		if located, ok := errors.AsType[*file.Error](err); ok && p.tokenAt[located.From].text != "" {
			culprit = p.tokenAt[located.From]
		}
		return nil, s.unexpected(culprit)
	}
	root := p.convert(tree.Node)
	return root, p.err
}

// inExprSyntax respells the tokens so that expr groups them as Python would.
// Its not binds more tightly, and so gets parentheses. It chains only < <= >
// and >=, so < stands in for every comparison. And x stands in for every name
// and number, which keeps expr's own words and literals out of reach.
func (p *parser) inExprSyntax() string {
	var text strings.Builder
	write := func(t token, word string) {
		p.tokenAt[text.Len()] = t
		text.WriteString(word + " ")
	}
	openNots := []int{0} // for each open parenthesis
	previous := "("
	for _, t := range p.tokens {
		nots, word := &openNots[len(openNots)-1], t.text
		for ; *nots > 0 && slices.Contains([]string{"and", "or", ",", ")", ""}, t.text); *nots-- {
			write(t, ")")
		}
		switch t.text {
		case "(":
			openNots = append(openNots, 0)
		case ")":
			openNots = openNots[:len(openNots)-1]
		case "not":
			if !slices.Contains([]string{"and", "or", "not", ",", "("}, previous) {
				p.fail(p.unexpected(t))
			}
			word = "not ("
			*nots++
		case "<=", ">", ">=", "==", "!=":
			word = "<"
		}
		if t.isName || t.isNumber {
			word = "x"
		}
		write(t, word)
		previous = t.text
	}
	return text.String()
}

// fail notes an error, and returns a node to go on with.
func (p *parser) fail(err error) *node {
	if p.err == nil {
		p.err = err
	}
	return constant(0)
}

func (p *parser) convert(tree ast.Node) *node {
	p.terms++
	if p.terms > maxTerms || p.err != nil {
		return p.fail(errors.New("the formula nests too many chained comparisons"))
	}
	t := p.tokenAt[tree.Location().From]
	switch tree := tree.(type) {
	case *ast.IdentifierNode:
		return p.leaf(t)
	case *ast.UnaryNode:
		return unary(t.text, p.convert(tree.Node))
	case *ast.BinaryNode:
		if tree.Operator == "&&" { // joins the links of a chain
			t.text = "and"
		}
		return binary(t.text, p.convert(tree.Left), p.convert(tree.Right))
	case *ast.CallNode:
		return p.call(p.tokenAt[tree.Callee.Location().From], tree.Arguments)
	}
	return p.fail(p.unexpected(t))
}

func (p *parser) leaf(t token) *node {
	if t.isNumber {
		value, err := strconv.ParseFloat(strings.ReplaceAll(t.text, "_", ""), 64)
		if err != nil {
			return p.fail(p.errorAt(t, "this number is too large"))
		}
		return constant(value)
	}
	switch v := findVariable(p.variables, t.text); {
	case p.isParam(t.text):
		return &node{kind: isNumber, name: t.text, value: p.params[t.text]}
	case v != nil && p.scope.allows(v):
		return &node{kind: isVariable, name: v.name, variable: v, depends: v.depends}
	case v != nil:
		return p.fail(p.errorAt(t, "%s is a name of %s, which this formula cannot use", v.name, v.scope))
	case findFunction(t.text) != nil:
		return p.fail(p.errorAt(t, "%s is a function: write %s", t.text, findFunction(t.text).usage()))
	}
	return p.fail(p.errorAt(t, "unknown name %q", t.text))
}

func (p *parser) call(t token, arguments []ast.Node) *node {
	f := findFunction(t.text)
	switch {
	case f == nil:
		return p.fail(p.errorAt(t, "%s is not a function", t.text))
	case len(arguments) < f.least || len(arguments) > f.most:
		return p.fail(p.errorAt(t, "wrong number of arguments: write %s", f.usage()))
	}
	operands := make([]*node, len(arguments))
	for i, argument := range arguments {
		operands[i] = p.convert(argument)
	}
	return f.build(operands)
}

func unary(sign string, operand *node) *node {
	switch sign {
	case "-":
		return operate(kernel.Multiply, constant(-1), operand)
	case "not":
		return operate(kernel.Equal, operand, constant(0))
	}
	return operand
}

func binary(sign string, a, b *node) *node {
	switch sign {
	case "**":
		return apply(isPower, sign, a, b)
	case "%":
		return apply(isRemainder, sign, a, b)
	case "and":
		return where(a, operate(kernel.NotEqual, b, constant(0)), constant(0))
	case "or":
		return where(a, constant(1), operate(kernel.NotEqual, b, constant(0)))
	case ">":
		return operate(kernel.Less, b, a)
	case ">=":
		return operate(kernel.LessOrEqual, b, a)
	}
	return operate(kernel.Operation(slices.Index(operationNames[:], sign)), a, b)
}

type function struct {
	name, arguments string
	least, most     int
	build           func(operands []*node) *node
}

var functions = []function{
	{"min", "a, b, ...", 2, math.MaxInt, func(o []*node) *node { return fold(kernel.Least, o) }},
	{"max", "a, b, ...", 2, math.MaxInt, func(o []*node) *node { return fold(kernel.Greatest, o) }},
	{"abs", "x", 1, 1, func(o []*node) *node { return operate(kernel.Magnitude, o...) }},
	{"sqrt", "x", 1, 1, func(o []*node) *node { return operate(kernel.SquareRoot, o...) }},
	{"log", "x", 1, 1, func(o []*node) *node { return apply(isLog, "log", o...) }},
	{"log10", "x", 1, 1, func(o []*node) *node { return apply(isLog10, "log10", o...) }},
	{"floor", "x", 1, 1, func(o []*node) *node { return apply(isFloor, "floor", o...) }},
	{"exp", "x", 1, 1, func(o []*node) *node { return apply(isExp, "exp", o...) }},
	{"cop", "temperature", 1, 1, func(o []*node) *node { return apply(isCoP, "cop", o...) }},
	{"where", "condition, a, b", 3, 3, func(o []*node) *node { return where(o[0], o[1], o[2]) }},
}

func (f *function) usage() string { return fmt.Sprintf("%s(%s)", f.name, f.arguments) }

func findFunction(name string) *function {
	if i := slices.IndexFunc(functions, func(f function) bool { return f.name == name }); i >= 0 {
		return &functions[i]
	}
	return nil
}

func fold(operation kernel.Operation, operands []*node) *node {
	result := operands[0]
	for _, operand := range operands[1:] {
		result = operate(operation, result, operand)
	}
	return result
}
