package store

import (
	"encoding/binary"
	"errors"
	"math"
	"os"
)

// Scratch holds the metrics of simulations by their number, so that runs
// stored in any order can be read in any other. All but a window of it is in a
// temporary file, which a small sweep never needs.
type Scratch struct {
	file *os.File

	all []byte // everything, where it is small

	window      []byte
	windowFirst int64
	dirty       bool

	// Periods differ in size, so they follow each other in a file of their own, once there are any.
	dir         string
	simulations int64
	periods     *os.File
	periodsAt   []extent // by simulation
	periodsEnd  int64
}

type extent struct{ offset, bytes int64 }

const (
	inMemoryBytes = 16 << 20
	windowBytes   = 64 << 10
)

var recordBytes = int64(8 * len(metrics))

// NewScratch returns room for the given number of simulations.
func (s *Store) NewScratch(simulations int64) (*Scratch, error) {
	return NewScratchIn(s.dir, simulations)
}

// NewScratchIn is [Store.NewScratch] with its file in another folder.
func NewScratchIn(dir string, simulations int64) (*Scratch, error) {
	s := &Scratch{dir: dir, simulations: simulations}
	if simulations*recordBytes <= inMemoryBytes {
		s.all = make([]byte, simulations*recordBytes)
		return s, nil
	}
	var err error
	if s.file, err = s.createFile(); err != nil {
		return nil, err
	}
	s.window = make([]byte, 0, windowBytes)
	if err := s.file.Truncate(simulations*recordBytes + windowBytes); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Scratch) createFile() (*os.File, error) {
	file, err := os.CreateTemp(s.dir, ".tmp-scratch-")
	if err == nil {
		// Where an open file can lose its name, a kill leaves nothing behind.
		_ = os.Remove(file.Name())
	}
	return file, err
}

// PutPeriods stores the periods of a simulation, if it has any.
func (s *Scratch) PutPeriods(simulation int64, periods PackedPeriods) (err error) {
	if periods == "" {
		return nil
	}
	if s.periods == nil {
		if s.periods, err = s.createFile(); err != nil {
			return err
		}
		s.periodsAt = make([]extent, s.simulations)
	}
	s.periodsAt[simulation] = extent{s.periodsEnd, int64(len(periods))}
	s.periodsEnd += int64(len(periods))
	_, err = s.periods.WriteString(string(periods))
	return err
}

// HasPeriods reports whether a simulation has any.
func (s *Scratch) HasPeriods(simulation int64) bool {
	return s.periods != nil && s.periodsAt[simulation].bytes > 0
}

// Periods returns the periods of a simulation.
func (s *Scratch) Periods(simulation int64) (PackedPeriods, error) {
	if !s.HasPeriods(simulation) {
		return "", nil
	}
	at := s.periodsAt[simulation]
	packed := make([]byte, at.bytes)
	_, err := s.periods.ReadAt(packed, at.offset)
	return PackedPeriods(packed), err
}

// Put stores the metrics of a simulation. Consecutive ones are written together.
func (s *Scratch) Put(simulation int64, values []float64) error {
	if s.file == nil {
		appendValues(s.all[simulation*recordBytes:][:0], values)
		return nil
	}
	if !s.dirty || simulation != s.windowFirst+int64(len(s.window))/recordBytes || len(s.window)+int(recordBytes) > windowBytes {
		if err := s.flush(); err != nil {
			return err
		}
		s.window, s.windowFirst, s.dirty = s.window[:0], simulation, true
	}
	s.window = appendValues(s.window, values)
	return nil
}

func appendValues(record []byte, values []float64) []byte {
	for _, value := range values {
		record = binary.LittleEndian.AppendUint64(record, math.Float64bits(value))
	}
	return record
}

func (s *Scratch) flush() error {
	if !s.dirty {
		return nil
	}
	s.dirty = false
	_, err := s.file.WriteAt(s.window, s.windowFirst*recordBytes)
	return err
}

// Get fills values with the metrics of a simulation.
func (s *Scratch) Get(simulation int64, values []float64) error {
	records, first := s.all, int64(0)
	if s.file != nil {
		if s.dirty || simulation < s.windowFirst || (simulation-s.windowFirst+1)*recordBytes > int64(len(s.window)) {
			if err := s.flush(); err != nil {
				return err
			}
			s.window, s.windowFirst = s.window[:windowBytes], simulation
			if _, err := s.file.ReadAt(s.window, simulation*recordBytes); err != nil {
				return err
			}
		}
		records, first = s.window, s.windowFirst
	}
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(records[(simulation-first)*recordBytes+int64(8*i):]))
	}
	return nil
}

// Close frees the temporary files.
func (s *Scratch) Close() (err error) {
	for _, file := range []*os.File{s.file, s.periods} {
		if file != nil {
			err = errors.Join(err, file.Close())
			_ = os.Remove(file.Name()) // already gone, but for Windows
		}
	}
	return err
}
