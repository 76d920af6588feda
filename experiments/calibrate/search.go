package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// A parameter is searched in whole steps, so that the values which are printed
// are exactly those which were judged.
type parameter struct {
	name        string
	of          func(*thermal.Airflow) *float64
	least, most int // in steps
	stepsPerOne float64
}

var parameters = [...]parameter{
	{"RecirculationKPerW", func(a *thermal.Airflow) *float64 { return &a.RecirculationKPerW }, 100, 2000, 1e5},
	{"EndLeak", func(a *thermal.Airflow) *float64 { return &a.EndLeak }, 0, 300, 1e3},
	{"Shelter", func(a *thermal.Airflow) *float64 { return &a.Shelter }, 0, 1000, 1e3},
	{"TiltAlong", func(a *thermal.Airflow) *float64 { return &a.TiltAlong }, -300, 300, 1e3},
	{"TiltAcross", func(a *thermal.Airflow) *float64 { return &a.TiltAcross }, -300, 300, 1e3},
	{"RackDecay", func(a *thermal.Airflow) *float64 { return &a.RackDecay }, 0, 1000, 1e3},
	{"AisleCrossing", func(a *thermal.Airflow) *float64 { return &a.AisleCrossing }, 0, 1000, 1e3},
	{"Mixing", func(a *thermal.Airflow) *float64 { return &a.Mixing }, 0, 1000, 1e3},
	{"WarmLayer", func(a *thermal.Airflow) *float64 { return &a.WarmLayer }, 200, 1000, 1e3},
	{"LayerEdge", func(a *thermal.Airflow) *float64 { return &a.LayerEdge }, 50, 500, 1e3},
	{"EndIntake", func(a *thermal.Airflow) *float64 { return &a.EndIntake }, 500, 1500, 1e3},
	{"Draft", func(a *thermal.Airflow) *float64 { return &a.Draft }, -300, 300, 1e3},
}

type candidate struct {
	steps  [len(parameters)]int
	misfit float64
}

func (c candidate) airflow() thermal.Airflow {
	var a thermal.Airflow
	for i, p := range parameters {
		*p.of(&a) = float64(c.steps[i]) / p.stepsPerOne
	}
	return a
}

const (
	populationSize   = 48
	eliteSize        = 10
	crossoverPercent = 90
)

// search minimises the misfit by differential evolution, which needs no
// gradient: the misfit jumps wherever a placement changes. It works in integers
// and draws nothing in parallel, so the answer is the same on every machine.
func search(ctx context.Context, goal *target, generations uint, progress io.Writer) (thermal.Airflow, error) {
	random := rand.New(rand.NewPCG(1, 1))
	population := make([]candidate, populationSize)
	for i := range population {
		population[i].misfit = math.Inf(1)
	}
	for generation := range generations {
		trials := make([]candidate, len(population))
		for i := range trials {
			if generation == 0 {
				trials[i] = anywhere(random)
			} else {
				trials[i] = breed(random, population, population[i])
			}
		}
		if err := keepBetter(ctx, goal, population, trials); err != nil {
			return thermal.Airflow{}, err
		}
		slices.SortStableFunc(population, func(a, b candidate) int { return cmp.Compare(a.misfit, b.misfit) })
		if done := generation + 1; done%25 == 0 {
			fmt.Fprintf(progress, "generation %d of %d: misfit %.3f\n", done, generations, population[0].misfit)
		}
	}
	return population[0].airflow(), nil
}

func anywhere(random *rand.Rand) (c candidate) {
	for i, p := range parameters {
		c.steps[i] = p.least + random.IntN(p.most-p.least+1)
	}
	return c
}

// breed moves a parent towards one of the best of a sorted population, and
// along the difference between two others.
func breed(random *rand.Rand, population []candidate, parent candidate) candidate {
	elite := population[random.IntN(eliteSize)]
	a, b := population[random.IntN(len(population))], population[random.IntN(len(population))]
	stridePercent := 40 + random.IntN(50)
	child := parent
	for i, p := range parameters {
		if random.IntN(100) < crossoverPercent {
			move := (elite.steps[i] - parent.steps[i] + a.steps[i] - b.steps[i]) * stridePercent / 100
			// Stopping short of a bound keeps the population from collapsing onto it.
			child.steps[i] += min(max(move, (p.least-parent.steps[i])/2), (p.most-parent.steps[i])/2)
		}
	}
	return child
}

// keepBetter replaces each member of the population with its trial, if that fits better.
func keepBetter(ctx context.Context, goal *target, population, trials []candidate) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, trial := range trials {
		group.Go(func() (err error) {
			trial.misfit, err = goal.misfit(ctx, trial.airflow(), population[i].misfit)
			if err == nil && trial.misfit < population[i].misfit {
				population[i] = trial
			}
			return err
		})
	}
	return group.Wait()
}
