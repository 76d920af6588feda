package store

import (
	"encoding/binary"
	"math"
	"os"
)

// Scratch holds the results of simulations by their number, so that runs stored in any order can be read in any
// other. One page of their metrics is in memory. The other pages, and then all periods, are in a temporary file,
// which a small sweep with no periods never needs.
type Scratch struct {
	dir         string
	simulations int64
	file        *os.File // nil until it is needed
	fileBytes   int64

	page    []byte
	pageAt  int64 // its offset in the file
	changed bool  // since it was read

	periods []extent // by simulation; nil until one has any
}

type extent struct{ offset, bytes int64 }

const (
	inMemoryBytes = 16 << 20 // up to here, one page holds everything
	pageRecords   = 256
)

var recordBytes = int64(8 * len(metrics))

// NewScratch returns room for the given number of simulations, among the parts.
func (s *Store) NewScratch(simulations int64) *Scratch { return NewScratchIn(s.dir, simulations) }

// NewScratchIn is [Store.NewScratch] with its file in another folder.
func NewScratchIn(dir string, simulations int64) *Scratch {
	pageBytes := simulations * recordBytes
	if pageBytes > inMemoryBytes {
		pageBytes = pageRecords * recordBytes
	}
	fileBytes := simulations*recordBytes + pageBytes // so that the last page is whole too
	return &Scratch{dir: dir, simulations: simulations, fileBytes: fileBytes, page: make([]byte, pageBytes)}
}

// Close frees the temporary file.
func (s *Scratch) Close() {
	if s.file != nil {
		_ = s.file.Close()           // nothing in it is needed any more
		_ = os.Remove(s.file.Name()) // already gone, but for Windows
	}
}

func (s *Scratch) writeAt(data []byte, offset int64) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.dir, ".tmp-scratch-"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can lose its name, a kill leaves nothing behind
		if err := s.file.Truncate(s.fileBytes); err != nil {
			return err
		}
	}
	_, err = s.file.WriteAt(data, offset)
	return err
}

// record turns to the page of a simulation, and returns the bytes of its metrics.
func (s *Scratch) record(simulation int64) (record []byte, err error) {
	offset := simulation * recordBytes
	if pageAt := offset - offset%int64(len(s.page)); pageAt != s.pageAt {
		if s.changed {
			err = s.writeAt(s.page, s.pageAt)
		}
		if err == nil && s.file != nil {
			_, err = s.file.ReadAt(s.page, pageAt)
		}
		s.pageAt, s.changed = pageAt, false
	}
	return s.page[offset-s.pageAt:][:recordBytes], err
}

// Put stores the metrics and the periods of a simulation.
func (s *Scratch) Put(simulation int64, values []float64, periods PackedPeriods) error {
	record, err := s.record(simulation)
	for i, value := range values {
		binary.LittleEndian.PutUint64(record[8*i:], math.Float64bits(value))
	}
	s.changed = true
	if err != nil || periods == "" {
		return err
	}
	if s.periods == nil {
		s.periods = make([]extent, s.simulations)
	}
	at := extent{s.fileBytes, int64(len(periods))}
	s.periods[simulation], s.fileBytes = at, at.offset+at.bytes
	return s.writeAt([]byte(periods), at.offset)
}

// Get fills values with the metrics of a simulation, and returns its periods.
func (s *Scratch) Get(simulation int64, values []float64) (PackedPeriods, error) {
	record, err := s.record(simulation)
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(record[8*i:]))
	}
	if err != nil || s.periods == nil {
		return "", err
	}
	periods := make([]byte, s.periods[simulation].bytes)
	_, err = s.file.ReadAt(periods, s.periods[simulation].offset)
	return PackedPeriods(periods), err
}
