// Package table reads and writes flat Parquet tables a row at a time, in
// bounded memory. The same rows give the same bytes on every machine, and a
// file appears whole or not at all.
//
// It is the only package that imports Arrow, and it guards against the faults
// of version 17: lost write errors, panics and false statistics.
package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// Kind is the type of a column.
type Kind uint8

// The kinds are those that pandas, polars, DuckDB and R all read alike.
const (
	Int32 Kind = iota
	Int64
	Double
	Bool
	String
)

var physicalTypes = []parquet.Type{
	Int32:  parquet.Types.Int32,
	Int64:  parquet.Types.Int64,
	Double: parquet.Types.Double,
	Bool:   parquet.Types.Boolean,
	String: parquet.Types.ByteArray,
}

func (k Kind) String() string {
	if k > String {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return [...]string{"int32", "int64", "double", "boolean", "string"}[k]
}

// Column declares one column of a table.
type Column struct {
	Name     string
	Kind     Kind
	Nullable bool
}

// holds reports whether v can be stored in the column.
func (c Column) holds(v Value) bool {
	switch {
	case v.IsNull():
		return c.Nullable
	case c.Kind == Int32:
		return v.kind == Int64 && v.Int() >= math.MinInt32 && v.Int() <= math.MaxInt32
	case c.Kind == Double:
		return v.kind == Double || v.kind == Int64
	case c.Kind == String:
		// Other readers refuse a whole file for one invalid string.
		return v.kind == String && utf8.ValidString(v.text)
	default:
		return v.kind == c.Kind
	}
}

func (c Column) refuse(v Value) error {
	if v.IsNull() {
		return fmt.Errorf("column %s cannot be null", c.Name)
	}
	return fmt.Errorf("column %s (%s) cannot hold the %s %q", c.Name, c.Kind, v.kind, v)
}

func schemaOf(columns []Column) (*schema.GroupNode, error) {
	if len(columns) == 0 {
		return nil, errors.New("a table needs a column")
	}
	fields := make(schema.FieldList, len(columns))
	for i, column := range columns {
		if slices.ContainsFunc(columns[:i], func(c Column) bool { return c.Name == column.Name }) {
			return nil, fmt.Errorf("two columns are named %s", column.Name)
		}
		field, err := column.field()
		if err != nil {
			return nil, err
		}
		fields[i] = field
	}
	return schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
}

func (c Column) field() (schema.Node, error) {
	if c.Kind > String {
		return nil, fmt.Errorf("column %s has the unknown kind %s", c.Name, c.Kind)
	}
	repetition := parquet.Repetitions.Required
	if c.Nullable {
		repetition = parquet.Repetitions.Optional
	}
	if c.Kind == String {
		return schema.NewPrimitiveNodeLogical(c.Name, repetition, schema.StringLogicalType{}, physicalTypes[String], -1, -1)
	}
	return schema.NewPrimitiveNode(c.Name, repetition, physicalTypes[c.Kind], -1, -1)
}

func columnsOf(s *schema.Schema) ([]Column, error) {
	columns := make([]Column, s.NumColumns())
	if len(columns) == 0 {
		return nil, errors.New("the table has no columns")
	}
	for i := range columns {
		field := s.Column(i)
		kind := slices.Index(physicalTypes, field.PhysicalType())
		if kind < 0 || field.MaxRepetitionLevel() > 0 || field.MaxDefinitionLevel() > 1 {
			return nil, fmt.Errorf("column %s is not a flat column of numbers, booleans or strings", field.Path())
		}
		columns[i] = Column{Name: field.Name(), Kind: Kind(kind), Nullable: field.MaxDefinitionLevel() == 1}
	}
	return columns, nil
}
