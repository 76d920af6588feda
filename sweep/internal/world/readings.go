package world

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Readings returns a hash of what was read from each input file. A run's identity
// has only the file's bytes, in which a corrected reader may find other values.
// After " #" a name has all that the reading depends on.
func (w *World) Readings() map[string]string {
	readings := map[string]string{}
	for file, dense := range w.matrixFiles {
		readings["the matrix #"+w.plan.Hashes[file]] = hashValues(len(dense.Values), func(i int, to []float64) []float64 {
			return append(to, dense.Values[i])
		})
	}
	hashed := map[any]string{}
	note := func(what string, s *spec.Settings, read interface{ hash() string }, sections ...string) {
		if hashed[read] == "" {
			hashed[read] = read.hash()
		}
		meaning := []byte(s.Hardware.Meaning())
		for _, section := range sections {
			meaning = s.AppendMeaning(meaning, section+".", spec.OnRuns, w.plan.Hashes)
		}
		readings[fmt.Sprintf("the %s #%.16x", what, sha256.Sum256(meaning))] = hashed[read]
	}
	for s := range w.plan.Scenarios() {
		if s.Settings.HasTrace() {
			note("trace", &s.Settings, w.Trace(&s.Settings), "workload")
		}
		for _, q := range series.Quantities {
			if s.Settings.Electricity.Of(q).HasFile() {
				read := w.SeriesOf(&s.Settings, q)
				section, _, _ := strings.Cut(q.Key, ".")
				note("file of "+read.File.Key, &s.Settings, read, slices.Compact([]string{"electricity", section})...)
			}
		}
	}
	return readings
}

func (t *Trace) hash() string {
	fields := workload.Fields()
	return hashValues(len(t.Jobs)+1, func(i int, to []float64) []float64 {
		if i == len(t.Jobs) {
			return append(to, t.OfferedLoad, t.StartS)
		}
		for _, field := range fields {
			to = append(to, field.Of(t.Jobs[i]))
		}
		for _, values := range t.Values {
			to = append(to, values.Numbers[i])
		}
		return to
	})
}

func (s *Series) hash() string {
	return hashValues(len(s.Values), func(i int, to []float64) []float64 {
		return append(to, s.TimesS[i], s.Values[i], s.EndS)
	})
}

// hashValues hashes the numbers that each of so many items appends.
func hashValues(items int, appendItem func(i int, to []float64) []float64) string {
	const blockBytes = 32 << 10
	sum := sha256.New()
	var values []float64
	var block []byte
	for i := range items {
		values = appendItem(i, values[:0])
		for _, value := range values {
			if math.IsNaN(value) {
				value = math.NaN() // processors differ in its bits
			}
			block = binary.LittleEndian.AppendUint64(block, math.Float64bits(value))
		}
		if len(block) >= blockBytes || i == items-1 {
			sum.Write(block)
			block = block[:0]
		}
	}
	return fmt.Sprintf("%.8x", sum.Sum(nil))
}
