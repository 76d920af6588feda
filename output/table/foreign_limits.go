package table

import (
	"fmt"
	"sync"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// maxPageBytes bounds one unpacked page. Most writers make them of 1 MiB, and DuckDB of up to 100 MB.
const maxPageBytes = 256 << 20

// pageAllocator stops a page's header from asking for any amount of memory. Arrow gives it no way to fail but a panic.
type pageAllocator struct{ memory.Allocator }

func (a pageAllocator) Allocate(size int) []byte { return a.Allocator.Allocate(checkedSize(size)) }

func (a pageAllocator) Reallocate(size int, old []byte) []byte {
	return a.Allocator.Reallocate(checkedSize(size), old)
}

func checkedSize(bytes int) int {
	if bytes > maxPageBytes {
		panic(fmt.Sprintf("a page is over the limit of %d MiB", maxPageBytes>>20))
	}
	return bytes
}

// pageBudget bounds all the pages of a file.
type pageBudget struct{ limitBytes, usedBytes int64 }

func (b *pageBudget) exceeded() error {
	return fmt.Errorf("it unpacks to over %d MiB, which is the limit", b.limitBytes>>20)
}

type countedPages struct {
	file.PageReader
	budget *pageBudget
	err    error
}

func (p *countedPages) Next() bool {
	if p.err != nil || !p.PageReader.Next() {
		return false
	}
	page := p.Page()
	if p.budget.usedBytes += int64(len(page.Data())); p.budget.usedBytes > p.budget.limitBytes {
		p.err = p.budget.exceeded()
	}
	if _, isDictionary := page.(*file.DictionaryPage); isDictionary && int(page.NumValues()) > len(page.Data()) {
		p.err = fmt.Errorf("a dictionary of %d bytes cannot hold %d values", len(page.Data()), page.NumValues())
	}
	return p.err == nil
}

func (p *countedPages) Err() error {
	if p.err != nil {
		return p.err
	}
	return p.PageReader.Err()
}

// Arrow v17 lacks LZ4, and its zstd unpacks past the size that a page declares. Its table of codecs has no lock, so
// it is changed here and not on first use.
func init() {
	const lz4Raw compress.Compression = 7
	arrowZstd, _ := compress.GetCodec(compress.Codecs.Zstd) // it is built in
	compress.RegisterCodec(compress.Codecs.Zstd, boundedZstd{arrowZstd})
	if _, err := compress.GetCodec(lz4Raw); err != nil {
		compress.RegisterCodec(lz4Raw, lz4Decoder{})
	}
}

type boundedZstd struct{ compress.Codec }

var zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxPageBytes)) // the option is valid
	return decoder
})

func (boundedZstd) Decode(dst, src []byte) []byte {
	dst, err := zstdDecoder().DecodeAll(src, dst[:0])
	if err != nil {
		panic(err)
	}
	return dst
}

// lz4Decoder only reads: Arrow v17 has no name by which to write with it.
type lz4Decoder struct{ compress.Codec }

func (lz4Decoder) Decode(dst, src []byte) []byte {
	n, err := lz4.UncompressBlock(src, dst)
	if err != nil {
		panic(err)
	}
	return dst[:n]
}
