package queue

// Line holds waiting jobs by a value, lowest first, and then by when they were
// added. Jobs that come in order take constant time; the others go to a heap.
type Line struct {
	inOrder []entry
	front   int // of inOrder
	others  heap
	added   int32
}

// Reset empties the line.
func (l *Line) Reset() { *l = Line{inOrder: l.inOrder[:0], others: l.others[:0]} }

// Push adds a job.
func (l *Line) Push(job int, value float64) {
	e := entry{keyOf(value), tagOf(l.added, int32(job))}
	l.added++
	if last := len(l.inOrder) - 1; last >= 0 && e.key < l.inOrder[last].key {
		l.others.push(e)
	} else {
		l.inOrder = append(l.inOrder, e)
	}
}

func (l *Line) othersLead() bool {
	return len(l.others) > 0 && (len(l.inOrder) == 0 || l.others[0].before(l.inOrder[l.front]) == 1)
}

// Empty reports whether no job waits.
func (l *Line) Empty() bool { return len(l.inOrder)+len(l.others) == 0 }

// Head returns the first job. There must be one.
func (l *Line) Head() int {
	if l.othersLead() {
		return int(l.others[0].id())
	}
	return int(l.inOrder[l.front].id())
}

// Pop removes the first job. There must be one.
func (l *Line) Pop() {
	if l.othersLead() {
		l.others.pop()
		return
	}
	// Moving the rest up once half is gone takes constant time a job, and bounds the memory.
	l.front++
	if 2*l.front >= len(l.inOrder) {
		l.inOrder, l.front = append(l.inOrder[:0], l.inOrder[l.front:]...), 0
	}
}
