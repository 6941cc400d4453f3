package design

import (
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/numeric/random"
)

// A stage is one climb of a search.
type stage struct {
	score  score
	budget int
	gain   float64
}

// A search climbs from a setting, stage by stage, within one spread.
type search struct {
	*Knobs
	spread float64
	aim    aim
	// rough ends the search sooner, as its result is only a candidate or a start.
	rough bool
	bar   *progress.Bar

	evaluations int
	stop        Stop
}

// stages returns those that suit the model or its stand-in, and the highest q̃ that they may try. The gap is that of the start.
func (s *search) stages(ctx context.Context, gap float64) (stages []stage, topShare float64, err error) {
	l, err := s.given.StandIn().Law(ctx)
	if err != nil {
		return nil, 0, err
	}
	budget, gain, sharpest := 1000, 1e-5, 1e5
	certain, exact := l.IsCertain(), byEigenmatrices(steeringResidual)
	if s.rough {
		budget, gain, sharpest = 150, 2e-3, 100
	} else if !certain && l.Arcs.N > 100 { // the last digit would take half of a long search
		gain = 1e-4
	}
	if !certain && !s.hasStrongest() {
		return []stage{{s.scoreBy(exact, 0, s.aim), budget, gain}}, nearlyAll, nil
	}
	// On a directed graph, weights that are reversible at the start do not stay so.
	reversible := restingMass(l) != nil && (s.links == nil || !s.links.oneWay())
	if !certain || !reversible {
		sharpest = min(sharpest, 1e3)
	}
	for sharpness := 10.0; sharpness <= sharpest; sharpness *= 10 {
		gauge := exact
		if certain && reversible {
			gauge = softLeast(sharpness)
		} else if certain {
			gauge = softRadius(min(50, int(math.Ceil(math.Log2(sharpness/gap)))))
		}
		stages = append(stages, stage{s.scoreBy(gauge, sharpness, s.aim), budget, gain / 10})
	}
	if certain {
		return stages, 1, nil
	}
	return stages, nearlyAll, nil
}

// At q̃ = 1 the gap may be 0, and just below it the solvers are slow. The best q̃ is found afresh in the end.
const nearlyAll = 0.999

func (s *search) byDifferences() stage { return stage{s.scoreByDifferences(false), 150, 1e-4} }

// isFixed reports whether equal values are all that there is to try.
func (s *search) isFixed() bool { return s.spread == 1 || len(s.own) == 1 }

// from returns the end of each stage of a search on the model or its stand-in, whose gap at the start is about this one.
func (s *search) from(ctx context.Context, start setting, gap float64) ([]setting, error) {
	if s.isFixed() {
		return []setting{{slices.Repeat([]float64{1}, len(s.own)), start.qTilde}}, nil
	}
	stages, topShare, err := s.stages(ctx, gap)
	if err != nil {
		return nil, err
	}
	return s.through(ctx, stages, topShare, start)
}

// through returns the end of each stage that was begun. It fails only if there is none.
func (s *search) through(ctx context.Context, stages []stage, topShare float64, start setting) (ends []setting, err error) {
	b := box{math.Log(s.spread), topShare}
	angles := b.angles(start, s.bySize)
	for _, stage := range stages {
		c := &climb{box: b, score: stage.score, budget: stage.budget, gain: stage.gain, bar: s.bar}
		stop, err := c.run(ctx, angles)
		if s.evaluations += c.evaluations; err != nil {
			if s.stop = Stalled; ctx.Err() != nil {
				s.stop = Interrupted
			}
			if ends == nil {
				return nil, err
			}
			break
		}
		end, _ := b.setting(c.best)
		if s.stop, angles, ends = stop, c.best, append(ends, s.tidy(end, s.spread)); stop == Interrupted {
			break
		}
	}
	return ends, nil
}

// scattered returns one of a series of random starts, with ratios of up to 10.
func (s *search) scattered(number int, qTilde float64) setting {
	source, values := random.New("starts", 0, number), make([]float64, len(s.own))
	width := math.Log(min(10, s.spread))
	for i := range values {
		values[i] = math.Exp(-width * source.Uniform())
	}
	return setting{values, qTilde}
}
