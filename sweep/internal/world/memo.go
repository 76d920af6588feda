package world

import "sync"

// memo computes each value once, however many goroutines ask for it, and
// forgets the oldest values when their sizes pass a budget.
type memo[K comparable, V any] struct {
	budgetBytes int
	sizeOf      func(V) (bytes int)

	mutex     sync.Mutex
	entries   map[K]func() (V, error)
	order     []sized[K]
	heldBytes int
}

type sized[K any] struct {
	key   K
	bytes int
}

func newMemo[K comparable, V any](budgetBytes int, sizeOf func(V) int) *memo[K, V] {
	return &memo[K, V]{budgetBytes: budgetBytes, sizeOf: sizeOf, entries: map[K]func() (V, error){}}
}

func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	m.mutex.Lock()
	entry, ok := m.entries[key]
	if !ok {
		entry = sync.OnceValues(func() (V, error) {
			value, err := compute()
			m.settle(key, value, err)
			return value, err
		})
		m.entries[key] = entry
	}
	m.mutex.Unlock()
	return entry()
}

// settle accounts for a computed value. A failure is not kept: it may be a cancellation.
func (m *memo[K, V]) settle(key K, value V, err error) {
	const overheadBytes, alwaysKept = 256, 2 // two, since workers straddle a change of key
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if err != nil {
		delete(m.entries, key)
		return
	}
	bytes := m.sizeOf(value) + overheadBytes
	m.order, m.heldBytes = append(m.order, sized[K]{key, bytes}), m.heldBytes+bytes
	for m.heldBytes > m.budgetBytes && len(m.order) > alwaysKept {
		delete(m.entries, m.order[0].key)
		m.order, m.heldBytes = m.order[1:], m.heldBytes-m.order[0].bytes
	}
}
