package formula

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// kind is what a node does.
type kind int

const (
	isNumber    kind = iota // value, which may be that of the parameter called name
	isVariable              // variable
	isOperation             // operation, on one or two operands
	isWhere                 // the second operand or the third, by the first
	isCoP
	isLog
	isExp
	isPower
	isLog10
	isFloor
	isRemainder
)

// node is a part of a formula. Signs, not, and, or, > and >= have no kinds of
// their own, since the others can say the same.
type node struct {
	kind      kind
	name      string // of the parameter, variable, sign or function, or the number in writing
	value     float64
	variable  *variable
	operation kernel.Operation
	operands  []*node
	depends   dependence // that of the node and all below it
}

// String writes the tree in prefix form. It is part of the identity of runs, and must not change.
func (n *node) String() string { return string(n.appendTo(nil)) }

func (n *node) appendTo(text []byte) []byte {
	if len(n.operands) == 0 {
		return append(text, n.name...)
	}
	text = append(append(text, '('), n.name...)
	for _, operand := range n.operands {
		text = operand.appendTo(append(text, ' '))
	}
	return append(text, ')')
}

func constant(value float64) *node { return &node{kind: isNumber, name: number(value), value: value} }

func apply(kind kind, name string, operands ...*node) *node {
	n := &node{kind: kind, name: name, operands: operands}
	if kind == isCoP {
		n.depends = onRun
	}
	for _, operand := range operands {
		n.depends |= operand.depends
	}
	return n
}

var operationNames = [...]string{
	kernel.Add: "+", kernel.Subtract: "-", kernel.Multiply: "*", kernel.Quotient: "/",
	kernel.Least: "min", kernel.Greatest: "max", kernel.Magnitude: "abs", kernel.SquareRoot: "sqrt",
	kernel.Less: "<", kernel.LessOrEqual: "<=", kernel.Equal: "==", kernel.NotEqual: "!=",
}

func operate(operation kernel.Operation, operands ...*node) *node {
	n := apply(isOperation, operationNames[operation], operands...)
	n.operation = operation
	return n
}

func where(condition, a, b *node) *node { return apply(isWhere, "where", condition, a, b) }

// simplified returns a tree that gives the same bits with less work. Only its numbers depend on nothing.
func (n *node) simplified() *node {
	if len(n.operands) == 0 {
		return n
	}
	operands := make([]*node, len(n.operands))
	for i, operand := range n.operands {
		operands[i] = operand.simplified()
	}
	simple := apply(n.kind, n.name, operands...)
	simple.operation = n.operation
	first, last := operands[0], operands[len(operands)-1]
	switch {
	case simple.depends == 0:
		return constant(simple.evaluate(nil))
	case n.kind == isWhere && first.is(0):
		return last
	case n.kind == isWhere && first.kind == isNumber && finite(first.value):
		return operands[1]
	case n.kind == isPower && last.is(1):
		return first
	case n.kind == isPower && last.is(0.5):
		return operate(kernel.SquareRoot, first)
	}
	return simple
}

func (n *node) is(value float64) bool { return n.kind == isNumber && n.value == value }

// evaluate returns the value of a tree that depends on no server.
func (n *node) evaluate(d *decision) float64 {
	switch n.kind {
	case isNumber:
		return n.value
	case isVariable:
		return n.variable.scalar(d)
	}
	var operands [3]float64
	for i, operand := range n.operands {
		operands[i] = operand.evaluate(d)
	}
	switch n.kind {
	case isOperation:
		return n.operation.Of(operands[0], operands[1])
	case isWhere:
		return kernel.Choice(operands[0], operands[1], operands[2])
	case isCoP:
		return d.Room.Chiller().AtSupply(operands[0])
	}
	return n.applyByElement(operands[0], operands[1])
}

// applyByElement applies a function or a sign that has no vector form.
func (n *node) applyByElement(x, y float64) float64 {
	switch n.kind {
	case isLog:
		return kernel.Log(x)
	case isExp:
		return kernel.Exp(x)
	case isLog10:
		return log10(x)
	case isFloor:
		return math.Floor(x)
	case isRemainder:
		return remainder(x, y)
	}
	return kernel.Pow(x, y)
}

// log10 is exact at the powers of ten, so that floor(log10(1000)) is 3.
func log10(x float64) float64 {
	const greatestExact = 22
	exponent := kernel.Log(x) / math.Ln10
	if whole := math.Round(exponent); math.Abs(whole) <= greatestExact && x == math.Pow10(int(whole)) {
		return whole
	}
	return exponent
}

// remainder is Python's x % y, whose sign is that of y. math.Mod is exact, and so the same on every CPU.
func remainder(x, y float64) float64 {
	r := math.Mod(x, y)
	if r != 0 && (r < 0) != (y < 0) {
		r += y
	}
	return math.Copysign(r, y)
}
