package queue

import "slices"

// Promise is the time by which a job that has its servers will have ended.
type Promise struct {
	EndS, PowerW float64
	Processors   int32
	ID           int32 // small, and not negative
}

// Promises holds promises, earliest first, and equals as they were added. It is a
// sorted list in short pieces, so that adding or removing one moves few others.
type Promises struct {
	pieces [][]Promise // none is empty
	lastS  []float64   // by piece, a time between its promises and the next piece's
	endS   []float64   // by ID
	unused [][]Promise
}

const pieceLength = 32

// Reset removes all promises.
func (p *Promises) Reset() {
	p.unused, p.pieces, p.lastS = append(p.unused, p.pieces...), p.pieces[:0], p.lastS[:0]
}

// All yields the promises in their order.
func (p *Promises) All(yield func(*Promise) bool) {
	for _, piece := range p.pieces {
		for i := range piece {
			if !yield(&piece[i]) {
				return
			}
		}
	}
}

// Add takes a promise whose ID no other has.
func (p *Promises) Add(promise Promise) {
	for int(promise.ID) >= len(p.endS) {
		p.endS = append(p.endS, 0)
	}
	p.endS[promise.ID] = promise.EndS
	if len(p.pieces) == 0 {
		p.insertPiece(0, promise.EndS, nil)
	}
	at := p.search(func(lastS float64) bool { return lastS > promise.EndS })
	p.pieces[at] = append(p.pieces[at], promise)
	piece := p.pieces[at]
	hole := len(piece) - 1
	for ; hole > 0 && piece[hole-1].EndS > promise.EndS; hole-- {
		piece[hole] = piece[hole-1]
	}
	piece[hole], p.lastS[at] = promise, max(p.lastS[at], promise.EndS)
	if len(piece) == pieceLength {
		p.insertPiece(at+1, p.lastS[at], piece[pieceLength/2:])
		p.pieces[at], p.lastS[at] = piece[:pieceLength/2], piece[pieceLength/2-1].EndS
	}
}

// search returns the first piece whose last time passes a test, or else the last piece.
func (p *Promises) search(passes func(lastS float64) bool) (at int) {
	for n := len(p.lastS); n > 1; n -= n / 2 {
		if !passes(p.lastS[at+n/2-1]) {
			at += n / 2
		}
	}
	return at
}

func (p *Promises) insertPiece(at int, lastS float64, promises []Promise) {
	if len(p.unused) == 0 {
		p.unused = append(p.unused, make([]Promise, pieceLength))
	}
	piece := p.unused[len(p.unused)-1][:len(promises)]
	copy(piece, promises)
	p.unused = p.unused[:len(p.unused)-1]
	p.pieces, p.lastS = slices.Insert(p.pieces, at, piece), slices.Insert(p.lastS, at, lastS)
}

// Remove takes out a promise. It must be there.
func (p *Promises) Remove(id int32) {
	endS := p.endS[id]
	for at := p.search(func(lastS float64) bool { return lastS >= endS }); ; at++ {
		piece := p.pieces[at]
		index := slices.IndexFunc(piece, func(other Promise) bool { return other.ID == id })
		if index < 0 {
			continue
		}
		p.pieces[at] = append(piece[:index], piece[index+1:]...)
		if len(piece) == 1 {
			p.unused = append(p.unused, piece)
			p.pieces, p.lastS = slices.Delete(p.pieces, at, at+1), slices.Delete(p.lastS, at, at+1)
		}
		return
	}
}
