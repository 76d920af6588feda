package report

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"os"
)

const (
	blockRows   = 512
	pageBytes   = 8 * blockRows // one column of one block
	cachedPages = 4093          // a prime, so that no stride keeps hitting one place
)

// spill holds rows of metrics, each with a number, in memory that does not
// grow with their count: full blocks go to a temporary file, column by column.
type spill struct {
	columns int // the number, then the metrics
	rows    int
	last    []byte // the block being filled
	file    *os.File
	cache   []cachedPage
	err     error // the first; what is read after it means nothing
}

type cachedPage struct {
	number int
	data   []byte
}

func newSpill(metrics int) *spill {
	return &spill{columns: 1 + metrics, last: make([]byte, (1+metrics)*pageBytes)}
}

func (s *spill) metrics() int { return s.columns - 1 }

func (s *spill) add(number int64, metrics []float64) {
	at := 8 * (s.rows % blockRows)
	binary.LittleEndian.PutUint64(s.last[at:], uint64(number))
	for i := range s.metrics() {
		value := math.NaN()
		if i < len(metrics) {
			value = metrics[i]
		}
		binary.LittleEndian.PutUint64(s.last[at+(1+i)*pageBytes:], math.Float64bits(value))
	}
	s.rows++
	if s.rows%blockRows == 0 && s.err == nil {
		s.fail(s.writeBlock())
	}
}

func (s *spill) writeBlock() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "heatsweep-report-"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can go, a killed process leaves nothing
		s.cache = make([]cachedPage, cachedPages)
	}
	_, err = s.file.Write(s.last)
	return err
}

func (s *spill) fail(err error) {
	if err != nil {
		s.err = cmp.Or(s.err, fmt.Errorf("keeping the runs in a temporary file (TMPDIR names its folder): %w", err))
	}
}

func (s *spill) close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is needed any more
		_ = os.Remove(s.file.Name())
	}
}

func (s *spill) page(block, column int) []byte {
	if block == s.rows/blockRows || s.err != nil {
		return s.last[column*pageBytes:]
	}
	number := block*s.columns + column
	cached := &s.cache[number%cachedPages]
	if cached.data == nil {
		cached.number, cached.data = -1, make([]byte, pageBytes)
	}
	if cached.number != number {
		_, err := s.file.ReadAt(cached.data, int64(number)*pageBytes)
		s.fail(err)
		cached.number = number
	}
	return cached.data
}

func (s *spill) word(row, column int) uint64 {
	return binary.LittleEndian.Uint64(s.page(row/blockRows, column)[8*(row%blockRows):])
}

func (s *spill) number(row int) int64 { return int64(s.word(row, 0)) }

func (s *spill) value(row, metric int) float64 { return math.Float64frombits(s.word(row, 1+metric)) }
