package table

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"io"
	"strings"

	"github.com/apache/thrift/lib/go/thrift"
)

// withKnownTypes returns a file in whose footer the logical types that are newer than Arrow v17, such as Variant and
// Geometry, have become a list or the type that holds only nulls. Arrow would refuse the whole file for one such column.
func withKnownTypes(source *io.SectionReader) *io.SectionReader {
	var tail [8]byte
	if _, err := source.ReadAt(tail[:], source.Size()-int64(len(tail))); err != nil || string(tail[4:]) != "PAR1" {
		return source // and Arrow says what is wrong
	}
	size := int64(binary.LittleEndian.Uint32(tail[:])) + int64(len(tail))
	if size > source.Size() {
		return source
	}
	p := patchedFile{source, source.Size() - size, make([]byte, size)}
	if _, err := source.ReadAt(p.footer, p.footerAt); err != nil || replaceNewTypes(p.footer) != nil {
		return source
	}
	return io.NewSectionReader(p, 0, source.Size())
}

type patchedFile struct {
	io.ReaderAt
	footerAt int64
	footer   []byte
}

func (p patchedFile) ReadAt(to []byte, at int64) (int, error) {
	n, err := p.ReaderAt.ReadAt(to, at)
	if from := max(at, p.footerAt); from < at+int64(n) {
		copy(to[from-at:n], p.footer[from-p.footerAt:])
	}
	return n, err
}

// replaceNewTypes walks the schema by the field numbers of parquet.thrift.
func replaceNewTypes(footer []byte) error {
	const (
		schemaField, physicalTypeField, logicalTypeField = 2, 1, 10
		listType, nullType, lastKnownType, lastShortType = 3, 11, 15, 63
	)
	ctx, rest := context.Background(), &thrift.TMemoryBuffer{Buffer: bytes.NewBuffer(footer)}
	in := thrift.NewTCompactProtocolConf(rest, nil)
	// eachField reads a struct. Its function reports whether it has read the field.
	eachField := func(read func(id int16) (bool, error)) error {
		_, err := in.ReadStructBegin(ctx)
		for err == nil {
			_, kind, id, readErr := in.ReadFieldBegin(ctx)
			if readErr != nil || kind == thrift.STOP {
				return cmp.Or(readErr, in.ReadStructEnd(ctx))
			}
			var isRead bool
			if isRead, err = read(id); !isRead {
				err = in.Skip(ctx, kind)
			}
		}
		return err
	}
	readElement := func() error {
		replacement := byte(listType)
		return eachField(func(id int16) (bool, error) {
			if id == physicalTypeField {
				replacement = nullType
			}
			if id != logicalTypeField {
				return false, nil
			}
			return true, eachField(func(logicalType int16) (bool, error) {
				if logicalType > lastKnownType && logicalType <= lastShortType {
					footer[len(footer)-rest.Len()-1] = 2 * replacement // the last byte read is its number, doubled
				}
				return false, nil
			})
		})
	}
	return eachField(func(id int16) (bool, error) {
		if id != schemaField {
			return false, nil
		}
		_, elements, err := in.ReadListBegin(ctx)
		for ; err == nil && elements > 0; elements-- {
			err = readElement()
		}
		return true, err
	})
}

// periodColumns returns the columns that pandas has saved as counts of periods, which would pass for plain numbers.
func periodColumns(description *string) map[string]bool {
	var frame struct {
		Columns []struct {
			Name string `json:"field_name"`
			Type string `json:"numpy_type"`
		}
	}
	if description == nil || json.Unmarshal([]byte(*description), &frame) != nil {
		return nil
	}
	periods := map[string]bool{}
	for _, column := range frame.Columns {
		periods[column.Name] = strings.HasPrefix(column.Type, "period[")
	}
	return periods
}
