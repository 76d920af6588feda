package kernel

// Unshared returns n elements that share no cache line with other memory: those
// of old, if it has room, and else zeros. Without this, what one worker writes
// at every event can lie beside what another reads, and slow both by up to a third.
func Unshared[T any](old []T, n int) []T {
	const elements = 32 // fill whole pairs of lines, at four bytes or more each
	if cap(old) >= n {
		return old[:n]
	}
	return make([]T, n, (n+elements-1)/elements*elements)
}
