package report

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"os"
)

const (
	blockRuns   = 512
	pageBytes   = 8 * blockRuns // one column of one block
	cachedPages = 4093          // a prime, so that no stride keeps hitting one place
)

// samples holds the seed and the metrics of each run, in memory that does not
// grow with their number: full blocks go to a temporary file, column by column.
type samples struct {
	columns int // the seed, then the metrics
	runs    int
	last    []byte // the block being filled
	file    *os.File
	cache   []cachedPage
	err     error // the first; what is read after it means nothing
}

type cachedPage struct {
	number int
	data   []byte
}

func newSamples(metrics int) *samples {
	return &samples{columns: 1 + metrics, last: make([]byte, (1+metrics)*pageBytes)}
}

func (s *samples) add(seed int64, metrics []float64) {
	at := 8 * (s.runs % blockRuns)
	binary.LittleEndian.PutUint64(s.last[at:], uint64(seed))
	for i := range s.columns - 1 {
		value := math.NaN()
		if i < len(metrics) {
			value = metrics[i]
		}
		binary.LittleEndian.PutUint64(s.last[at+(1+i)*pageBytes:], math.Float64bits(value))
	}
	if s.runs++; s.runs%blockRuns == 0 && s.err == nil {
		s.fail(s.spill())
	}
}

func (s *samples) spill() (err error) {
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

func (s *samples) fail(err error) {
	if err != nil {
		s.err = cmp.Or(s.err, fmt.Errorf("keeping the runs in a temporary file (TMPDIR names its folder): %w", err))
	}
}

func (s *samples) close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is needed any more
		_ = os.Remove(s.file.Name())
	}
}

func (s *samples) page(block, column int) []byte {
	if block == s.runs/blockRuns || s.err != nil {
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

func (s *samples) word(run, column int) uint64 {
	return binary.LittleEndian.Uint64(s.page(run/blockRuns, column)[8*(run%blockRuns):])
}

func (s *samples) seed(run int) int64 { return int64(s.word(run, 0)) }

// value takes the metric's index in sim.Metrics.
func (s *samples) value(run, metric int) float64 { return math.Float64frombits(s.word(run, 1+metric)) }
