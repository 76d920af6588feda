package table

import (
	"math"
	"strconv"
)

// Value is one cell. The zero Value is null. Values can be compared with ==
// and used as map keys; an integer never equals a float.
type Value struct {
	text    string
	bits    uint64
	kind    Kind
	present bool
}

// Int returns a value for a column of any numeric kind.
func Int(n int64) Value { return Value{bits: uint64(n), kind: Int64, present: true} }

// Float returns a value for a Double column; NaN gives null.
func Float(x float64) Value {
	if math.IsNaN(x) {
		return Value{}
	}
	return Value{bits: math.Float64bits(x), kind: Double, present: true}
}

// Text returns a value for a String column.
func Text(s string) Value { return Value{text: s, kind: String, present: true} }

// Flag returns a value for a Bool column.
func Flag(b bool) Value {
	v := Value{kind: Bool, present: true}
	if b {
		v.bits = 1
	}
	return v
}

// IsNull reports whether the value is undefined.
func (v Value) IsNull() bool { return !v.present }

// Int returns the integer held, and 0 for any other value.
func (v Value) Int() int64 {
	if v.kind != Int64 {
		return 0
	}
	return int64(v.bits)
}

// Float returns the float or integer held, and NaN for any other value.
func (v Value) Float() float64 {
	switch v.kind {
	case Double:
		return math.Float64frombits(v.bits)
	case Int64:
		return float64(int64(v.bits))
	default:
		return math.NaN()
	}
}

// Text returns the string held, and "" for any other value.
func (v Value) Text() string { return v.text }

// Flag reports whether the value is the boolean true.
func (v Value) Flag() bool { return v.kind == Bool && v.bits == 1 }

// String returns the value as a CSV field holds it: empty for null, and the
// fewest digits that read back as the same number.
func (v Value) String() string {
	switch v.kind {
	case Int64:
		return strconv.FormatInt(v.Int(), 10)
	case Double:
		x, format := v.Float(), byte('f')
		if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e15) {
			format = 'e'
		}
		return strconv.FormatFloat(x, format, -1, 64)
	case Bool:
		return strconv.FormatBool(v.Flag())
	default:
		return v.text
	}
}
