package table

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/apache/arrow/go/v17/arrow/float16"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
	flatbuffers "github.com/google/flatbuffers/go"
)

// textBatch holds some rows of one column, which must be taken in order.
type textBatch interface {
	fill(rows int) error
	appendRow(text []byte, row int) []byte
}

type typedBatch[T any] struct {
	reader   batchReader[T]
	nullable bool
	format   func([]byte, T) []byte
	values   []T
	levels   []int16
	next     int
}

func (b *typedBatch[T]) fill(rows int) (err error) {
	b.levels, b.next = slices.Grow(b.levels[:0], rows)[:rows], 0
	b.values, err = readBatch(b.reader, b.values, b.levels)
	return err
}

func (b *typedBatch[T]) appendRow(text []byte, row int) []byte {
	if b.nullable && b.levels[row] == 0 {
		return text
	}
	b.next++
	return b.format(text, b.values[b.next-1])
}

// cellForm says what the stored values of a column mean.
type cellForm struct {
	logical        schema.LogicalType
	ticksPerSecond int64 // if they are durations
	isPeriod       bool
}

func (f cellForm) isText() bool {
	_, isString := f.logical.(schema.StringLogicalType)
	return isString
}

func (f cellForm) batchFor(reader file.ColumnChunkReader) textBatch {
	switch r := reader.(type) {
	case *file.BooleanColumnChunkReader:
		return newBatch(r, strconv.AppendBool)
	case *file.Int32ColumnChunkReader:
		return newBatch(r, func(text []byte, n int32) []byte {
			if f.isUnsigned() {
				return f.appendInteger(text, int64(uint32(n)))
			}
			return f.appendInteger(text, int64(n))
		})
	case *file.Int64ColumnChunkReader:
		return newBatch(r, f.appendInteger)
	case *file.Int96ColumnChunkReader:
		return newBatch(r, appendInt96)
	case *file.Float32ColumnChunkReader:
		return newBatch(r, func(text []byte, x float32) []byte { return appendFloat(text, float64(x), 32) })
	case *file.Float64ColumnChunkReader:
		return newBatch(r, func(text []byte, x float64) []byte { return appendFloat(text, x, 64) })
	case *file.ByteArrayColumnChunkReader:
		return newBatch(r, func(text []byte, b parquet.ByteArray) []byte { return f.appendBytes(text, b) })
	default:
		return newBatch(r.(*file.FixedLenByteArrayColumnChunkReader),
			func(text []byte, b parquet.FixedLenByteArray) []byte { return f.appendBytes(text, b) })
	}
}

func newBatch[T any](reader interface {
	batchReader[T]
	Descriptor() *schema.Column
}, format func([]byte, T) []byte) textBatch {
	return &typedBatch[T]{reader: reader, nullable: reader.Descriptor().MaxDefinitionLevel() > 0, format: format}
}

func (f cellForm) isUnsigned() bool {
	integer, ok := f.logical.(*schema.IntLogicalType)
	return ok && !integer.IsSigned()
}

const (
	localTimestamp = "2006-01-02T15:04:05.999999999"
	secondsPerDay  = 24 * 3600
)

var ticksIn = map[schema.TimeUnitType]int64{
	schema.TimeUnitMillis: 1e3, schema.TimeUnitMicros: 1e6, schema.TimeUnitNanos: 1e9,
}

func (f cellForm) appendInteger(text []byte, n int64) []byte {
	switch logical := f.logical.(type) {
	case *schema.TimestampLogicalType:
		perSecond := ticksIn[logical.TimeUnit()]
		instant := time.Unix(n/perSecond, n%perSecond*(1e9/perSecond)).UTC()
		if logical.IsAdjustedToUTC() {
			return instant.AppendFormat(text, time.RFC3339Nano)
		}
		return instant.AppendFormat(text, localTimestamp)
	case schema.DateLogicalType:
		return time.Unix(n*secondsPerDay, 0).UTC().AppendFormat(text, time.DateOnly)
	case *schema.TimeLogicalType:
		return appendDuration(text, n, ticksIn[logical.TimeUnit()])
	case *schema.DecimalLogicalType:
		return appendDecimal(text, big.NewInt(n), logical.Scale())
	case schema.NullLogicalType:
		return appendUnreadable(text, unknownType)
	}
	switch {
	case f.isPeriod:
		return appendUnreadable(text, "a period of pandas; use to_timestamp()")
	case f.ticksPerSecond > 0:
		return appendDuration(text, n, f.ticksPerSecond)
	case f.isUnsigned():
		return strconv.AppendUint(text, uint64(n), 10)
	}
	return strconv.AppendInt(text, n, 10)
}

func appendDuration(text []byte, ticks, perSecond int64) []byte {
	if ticks < 0 {
		text, ticks = append(text, '-'), -ticks
	}
	seconds := ticks / perSecond
	text = fmt.Appendf(text, "%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	if nanoseconds := ticks % perSecond * (1e9 / perSecond); nanoseconds != 0 {
		text = fmt.Appendf(text, ".%09d", nanoseconds)
	}
	return text
}

// appendInt96 writes the timestamps of Spark and Impala: nanoseconds of the day, and a Julian day.
func appendInt96(text []byte, n parquet.Int96) []byte {
	const julianDayOf1970 = 2_440_588
	days := int64(binary.LittleEndian.Uint32(n[8:])) - julianDayOf1970
	return time.Unix(days*secondsPerDay, int64(binary.LittleEndian.Uint64(n[:8]))).UTC().AppendFormat(text, localTimestamp)
}

func appendFloat(text []byte, x float64, bits int) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return text
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.AppendFloat(text, x, 'e', -1, bits)
	}
	return strconv.AppendFloat(text, x, 'f', -1, bits)
}

// maxDecimalBytes holds 76 digits, the most that Arrow has.
const maxDecimalBytes = 32

func appendDecimal(text []byte, unscaled *big.Int, scale int32) []byte {
	if scale <= 0 || scale > 3*maxDecimalBytes {
		return fmt.Appendf(text, "%de%d", unscaled, -scale)
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(text, new(big.Rat).SetFrac(unscaled, power).FloatString(int(scale))...)
}

func (f cellForm) appendBytes(text, stored []byte) []byte {
	switch logical := f.logical.(type) {
	case *schema.DecimalLogicalType:
		if len(stored) == 0 || len(stored) > maxDecimalBytes {
			return append(text, "(too long)"...)
		}
		unscaled := new(big.Int).SetBytes(stored)
		if stored[0] >= 0x80 { // two's complement
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
		}
		return appendDecimal(text, unscaled, logical.Scale())
	case schema.Float16LogicalType:
		return appendFloat(text, float64(float16.FromLEBytes(stored).Float32()), 32)
	case schema.UUIDLogicalType:
		return hex.AppendEncode(text, stored)
	case schema.IntervalLogicalType:
		return appendInterval(text, stored)
	case schema.NullLogicalType, schema.BSONLogicalType:
		return appendUnreadable(text, unknownType)
	}
	const longest = 4 << 10 // more than any name; a column of scripts or pictures then costs little
	switch {
	case len(stored) > longest:
		return append(text, "(too long)"...)
	case !utf8.Valid(stored) || !f.isText() && bytes.ContainsFunc(stored, func(r rune) bool { return r < '\t' }):
		return hex.AppendEncode(append(text, "0x"...), stored)
	}
	return append(text, stored...)
}

const unknownType = "its type is not known"

// appendInterval writes SQL's INTERVAL: months, days and milliseconds.
func appendInterval(text, stored []byte) []byte {
	part := func(i int) int64 { return int64(int32(binary.LittleEndian.Uint32(stored[4*i:]))) }
	if part(0) != 0 {
		return appendUnreadable(text, "an interval of months, which have no fixed length")
	}
	return appendDuration(text, part(1)*secondsPerDay*1e3+int64(uint32(part(2))), 1e3)
}

// durationUnits returns the ticks in a second for each column of durations. Parquet has no such type, so pandas and
// polars store integers, and say what they are in the Arrow schema of the footer. Arrow's own reader of that
// allocates whatever the schema declares, so its few fields are looked up here, by their slots in Schema.fbs.
func durationUnits(encoded *string) (ticksPerSecond map[string]int64) {
	const (
		prefixBytes, durationType, mostFields = 8, 18, 1 << 20

		messageHeader, schemaFields            = 8, 6
		fieldName, fieldTypeType, fieldType    = 4, 8, 10
		durationUnit, defaultUnit, offsetBytes = 4, 1, 4
	)
	if encoded == nil {
		return nil
	}
	message, err := base64.StdEncoding.DecodeString(*encoded)
	if err != nil || len(message) < 2*prefixBytes || string(message[:4]) != "\xff\xff\xff\xff" {
		return nil
	}
	message = message[prefixBytes:]
	child := func(parent flatbuffers.Table, slot flatbuffers.VOffsetT) (child flatbuffers.Table) {
		parent.Union(&child, flatbuffers.UOffsetT(parent.Offset(slot)))
		return child
	}
	arrowSchema := child(flatbuffers.Table{Bytes: message, Pos: flatbuffers.GetUOffsetT(message)}, messageHeader)
	fields := flatbuffers.UOffsetT(arrowSchema.Offset(schemaFields))
	ticksPerSecond = map[string]int64{}
	for i := range flatbuffers.UOffsetT(min(arrowSchema.VectorLen(fields), mostFields)) {
		field := flatbuffers.Table{Bytes: message, Pos: arrowSchema.Indirect(arrowSchema.Vector(fields) + offsetBytes*i)}
		if field.GetByteSlot(fieldTypeType, 0) == durationType {
			duration, name := child(field, fieldType), field.String(field.Pos+flatbuffers.UOffsetT(field.Offset(fieldName)))
			ticksPerSecond[name] = []int64{1, 1e3, 1e6, 1e9}[duration.GetInt16Slot(durationUnit, defaultUnit)]
		}
	}
	return ticksPerSecond
}
