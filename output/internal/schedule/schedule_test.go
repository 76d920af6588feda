package schedule

import (
	"testing"

	"pgregory.net/rapid"
)

func TestNoProcessorHasTwoJobsAtOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const lastS = 20
		var s Schedule
		var busy [lastS]int
		peak := 0
		for range rapid.IntRange(1, 30).Draw(t, "jobs") {
			startS := rapid.IntRange(0, lastS-1).Draw(t, "start")
			endS, width := rapid.IntRange(startS+1, lastS).Draw(t, "end"), rapid.IntRange(1, 4).Draw(t, "width")
			s.Pieces = append(s.Pieces, Piece{Processors: width, StartS: float64(startS), EndS: float64(endS)})
			for second := startS; second < endS; second++ {
				busy[second] += width
				peak = max(peak, busy[second])
			}
		}
		size := rapid.SampledFrom([]int{0, peak, peak + 3}).Draw(t, "size in the manifest")
		s.Servers = []Server{{Processors: size}}
		s.assign()
		if s.Servers[0].Processors != max(size, peak) {
			t.Fatalf("the server has %d processors for a peak of %d", s.Servers[0].Processors, peak)
		}
		taken := map[[2]int]bool{}
		for _, p := range s.Pieces {
			given := 0
			for _, r := range p.Ranges {
				for processor := r.First; processor < r.First+r.Count; processor++ {
					given++
					for second := int(p.StartS); second < int(p.EndS); second++ {
						if taken[[2]int{processor, second}] || processor >= max(size, peak) {
							t.Fatalf("processor %d is not free at %d s", processor, second)
						}
						taken[[2]int{processor, second}] = true
					}
				}
			}
			if given != p.Processors {
				t.Fatalf("%+v has %d processors", p, given)
			}
		}
	})
}
