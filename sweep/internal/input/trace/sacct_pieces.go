package trace

import "bytes"

// maxExtraPieces bounds the delimiters inside the cells of one row.
const maxExtraPieces = 10_000

// joinPieces makes a cell for each column out of more pieces than columns, so that
// every piece has its column's form. Where several ways do, doubtful marks the
// columns on which they differ. It returns nil if no way does.
//
// A way is a path through a grid, on which (column, shift) gives the piece
// column+shift to that column. Time and memory are those of the grid.
func joinPieces(pieces [][]byte, forms []cellForm, delimiter string) (cells [][]byte, doubtful []bool) {
	extra := len(pieces) - len(forms)
	if extra < 0 || extra > maxExtraPieces {
		return nil, nil
	}
	ways := findWays(pieces, forms)
	if ways == nil {
		return nil, nil
	}
	cells, doubtful = make([][]byte, len(forms)), make([]bool, len(forms))
	for column, form := range forms {
		first, last := ways.bounds(column)
		if form.holdsDelimiter {
			cells[column] = bytes.Join(pieces[column+first:column+last+1], []byte(delimiter))
			doubtful[column] = !ways.startsAtOne(column) || !ways.startsAtOne(column+1)
			continue
		}
		cells[column] = pieces[column+first]
		for shift := first; shift <= last; shift++ {
			if ways[column][shift] && !bytes.Equal(pieces[column+shift], cells[column]) {
				doubtful[column] = true
			}
		}
	}
	return cells, doubtful
}

// wayGrid marks, for each column, the shifts that lie on some whole way.
type wayGrid [][]bool

func findWays(pieces [][]byte, forms []cellForm) wayGrid {
	last, extra := len(forms)-1, len(pieces)-len(forms)
	ways := make(wayGrid, len(forms))
	// Forwards, mark what can be reached from the start of the row.
	for column, form := range forms {
		ways[column] = make([]bool, extra+1)
		for shift := range ways[column] {
			begins := column == 0 && shift == 0 || column > 0 && ways[column-1][shift]
			continues := form.holdsDelimiter && shift > 0 && ways[column][shift-1]
			ways[column][shift] = (begins || continues) && form.accepts(pieces[column+shift])
		}
	}
	if !ways[last][extra] {
		return nil
	}
	// Backwards, keep only what leads to its end.
	for column := last; column >= 0; column-- {
		for shift := extra; shift >= 0; shift-- {
			ends := column == last && shift == extra || column < last && ways[column+1][shift]
			continues := forms[column].holdsDelimiter && shift < extra && ways[column][shift+1]
			ways[column][shift] = ways[column][shift] && (ends || continues)
		}
	}
	return ways
}

// bounds returns a column's least and greatest shift.
func (w wayGrid) bounds(column int) (first, last int) {
	for !w[column][first] {
		first++
	}
	for last = len(w[column]) - 1; !w[column][last]; {
		last--
	}
	return first, last
}

// startsAtOne reports whether all ways start a column at the same piece.
func (w wayGrid) startsAtOne(column int) bool {
	if column == 0 || column == len(w) {
		return true
	}
	starts := 0
	for shift, onWay := range w[column] {
		if onWay && w[column-1][shift] {
			starts++
		}
	}
	return starts == 1
}
