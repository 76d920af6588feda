package table

import (
	"encoding/binary"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// byteStreamSplit stores the first byte of every value, then the second of every value, and so on.
// Arrow v17 cannot read it.
const byteStreamSplit parquet.Encoding = 9

// joinedPages gives the pages of a flat column with that encoding turned into the plain one.
type joinedPages struct {
	file.PageReader
	column *schema.Column
}

func (p joinedPages) Page() file.Page {
	page := p.PageReader.Page()
	if page == nil || parquet.Encoding(page.Encoding()) != byteStreamSplit {
		return page
	}
	switch page := page.(type) {
	case *file.DataPageV1:
		levelBytes := 0
		if p.column.MaxDefinitionLevel() > 0 {
			levelBytes = 4 + int(binary.LittleEndian.Uint32(page.Data())) // their length comes first
		}
		return file.NewDataPageV1(p.joined(page.Data(), levelBytes), page.NumValues(), parquet.Encodings.Plain,
			page.DefinitionLevelEncoding(), page.RepetitionLevelEncoding(), page.UncompressedSize())
	case *file.DataPageV2:
		levelBytes := int(page.DefinitionLevelByteLen() + page.RepetitionLevelByteLen())
		return file.NewDataPageV2(p.joined(page.Data(), levelBytes), page.NumValues(), page.NumNulls(), page.NumRows(),
			parquet.Encodings.Plain, page.DefinitionLevelByteLen(), page.RepetitionLevelByteLen(),
			page.UncompressedSize(), false)
	}
	return page
}

func (p joinedPages) joined(data []byte, levelBytes int) *memory.Buffer {
	width := p.column.PhysicalType().ByteSize()
	if p.column.PhysicalType() == parquet.Types.FixedLenByteArray {
		width = p.column.TypeLength()
	}
	plain := slices.Clone(data)
	streams, values := data[levelBytes:], plain[levelBytes:]
	count := len(streams) / width
	for i := range count * width {
		values[i] = streams[i%width*count+i/width]
	}
	return memory.NewBufferBytes(plain)
}
