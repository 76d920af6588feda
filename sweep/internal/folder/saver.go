package folder

import (
	"sync"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

const (
	// saveEvery bounds the work that a kill can lose.
	saveEvery = 2 * time.Second
	// partRows bounds the memory of unsaved work, and of reading a part.
	partRows = 1 << 15
)

// Saver gathers what workers finish and writes it to parts.
type Saver struct {
	store    *store.Store
	planID   string
	total    int64
	progress func(done, total int64)

	mutex      sync.Mutex // for what follows
	runs       []store.Run
	placements []store.Placement
	details    []store.Detail
	rows       int
	done       int64
	err        error

	writing sync.Mutex // for what follows; held while a part is written, so that workers wait for a slow disk
	spare   []store.Run
	saved   int64
}

// NewSaver returns a saver for so many simulations. Progress may be nil.
func (f *Folder) NewSaver(total int64, progress func(done, total int64)) *Saver {
	return &Saver{store: f.Store, planID: f.Plan.ID, total: total, progress: progress}
}

// Saved returns how many simulations are on the disk, once saving has stopped.
func (s *Saver) Saved() int64 { return s.saved }

// Start saves at intervals until stop is called, which saves the rest.
func (s *Saver) Start() (stop func() error) {
	s.runs = make([]store.Run, 0, min(s.total, partRows))
	if s.progress != nil {
		s.progress(0, s.total)
	}
	ticker, stopping := time.NewTicker(saveEvery), make(chan struct{})
	var saving sync.WaitGroup
	saving.Go(func() {
		for {
			select {
			case <-ticker.C:
				_ = s.save() // the error is kept, and stops the workers
			case <-stopping:
				return
			}
		}
	})
	return func() error {
		ticker.Stop()
		close(stopping)
		saving.Wait()
		return s.save()
	}
}

// AddPlacement takes a placement that the folder lacks.
func (s *Saver) AddPlacement(p store.Placement) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.placements = append(s.placements, p)
	s.rows += len(p.Slots)
}

func (s *Saver) addDetail(file store.Detail) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.details = append(s.details, file)
	s.rows++
}

// AddRuns takes a copy of finished runs. It returns the first error that saving has met.
func (s *Saver) AddRuns(runs []store.Run) error {
	s.mutex.Lock()
	s.runs = append(s.runs, runs...)
	for i := range runs {
		s.rows += 1 + runs[i].Periods.Len()
	}
	if s.done += int64(len(runs)); s.progress != nil {
		s.progress(s.done, s.total)
	}
	full, err := s.rows >= partRows || s.justNearedTheEnd(len(runs)), s.err
	if full {
		s.rows = 0 // so that the other workers go on
	}
	s.mutex.Unlock()
	if full {
		return s.save()
	}
	return err
}

// justNearedTheEnd times one save so that it overlaps the other workers' last
// runs, where enough is unsaved for that to matter.
func (s *Saver) justNearedTheEnd(added int) bool {
	nearEnd := s.total - s.total/16
	return s.done >= nearEnd && s.done-int64(added) < nearEnd && s.rows >= partRows/16
}

func (s *Saver) save() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.mutex.Lock()
	runs, placements, details, err := s.runs, s.placements, s.details, s.err
	s.runs, s.placements, s.details, s.rows = s.spare[:0], nil, nil, 0
	s.mutex.Unlock()
	s.spare = runs

	if err == nil && len(placements) > 0 {
		err = s.store.SavePlacements(placements)
	}
	if err == nil && len(details) > 0 {
		err = s.store.SaveHashes(details)
	}
	if err == nil && len(runs) > 0 {
		err = s.store.SaveRuns(s.planID, runs)
	}
	if err == nil {
		s.saved += int64(len(runs))
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.err = err
	return err
}
