package trace

import (
	"bytes"
	"slices"
)

// IDs holds the trace's own name for each job. All are in one block of text, as a trace may have millions.
type IDs struct {
	text  []byte
	spans []span // nil while no job has an ID
}

// span is a place in the text: its offset, and in the low bits its length.
type span uint64

const (
	lengthBits = 16
	maxIDBytes = 1<<lengthBits - 1
)

// Of returns the ID of the job with an index, or "" if it has none.
func (ids *IDs) Of(job int) string { return string(ids.bytes(job)) }

func (ids *IDs) bytes(job int) []byte {
	if ids.spans == nil {
		return nil
	}
	s := ids.spans[job]
	return ids.text[s>>lengthBits:][:s&maxIDBytes]
}

// add gives the next job, which has that index, a copy of an ID.
func (ids *IDs) add(job int, id []byte) {
	if ids.spans == nil {
		if len(id) == 0 {
			return
		}
		ids.spans = make([]span, job, job+1)
	}
	id = id[:min(len(id), maxIDBytes)]
	ids.spans = append(withRoom(ids.spans, 1), span(len(ids.text))<<lengthBits|span(len(id)))
	ids.text = append(withRoom(ids.text, len(id)), id...)
}

// cutAt ends a job's ID before a mark.
func (ids *IDs) cutAt(job int, mark byte) {
	if length := bytes.IndexByte(ids.bytes(job), mark); length >= 0 {
		ids.spans[job] = ids.spans[job]&^maxIDBytes | span(length)
	}
}

// part returns a copy of the IDs of some jobs, which does not keep the others in memory.
func (ids *IDs) part(from, to int) (part IDs) {
	for job := from; job < to; job++ {
		part.add(job-from, ids.bytes(job))
	}
	return part
}

// withRoom doubles a slice that lacks room for more elements. Append alone would copy five times as much.
func withRoom[T any](s []T, more int) []T {
	if len(s)+more > cap(s) {
		return slices.Grow(s, len(s)+more)
	}
	return s
}
