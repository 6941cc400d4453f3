package rule

import (
	"context"
	"hash/crc32"
	"math"
	"slices"

	"pushsum/internal/numeric/random"
)

// A small graph's actors play again and again, up to so many plays or events.
// That finds a stray use of math/rand that matters once in a thousand times.
const (
	leastPlays  = 1 << 13
	leastEvents = 1 << 21
)

// A Rehearsal is what random plays of every actor have shown.
type Rehearsal struct {
	Messages float64 // an estimate of the mean number in a step
	Busiest  int     // the actor that seems to have the most outcomes
	Strays   bool    // some message went to a vertex that is no neighbour
	plays    []uint32
}

// Rehearse plays every actor with random choices, and then again with the same
// ones. The second round runs backwards, which shows up a counter of any period.
func (st *Stage) Rehearse(ctx context.Context) (*Rehearsal, error) {
	p := st.newPlayer()
	r, err := p.firstRound(ctx, leastPlays)
	if err != nil {
		return nil, err
	}
	for number, first := range slices.Backward(r.plays) {
		again, err := p.hashPlay(ctx, number)
		if err != nil {
			return nil, err
		}
		if again != first {
			return nil, st.impure(number % st.actors)
		}
	}
	return r, nil
}

// RunThrough is Rehearse for a rule that is trusted. It plays each actor once.
func (st *Stage) RunThrough(ctx context.Context) (*Rehearsal, error) {
	return st.newPlayer().firstRound(ctx, 0)
}

func (p *player) firstRound(ctx context.Context, plays int) (*Rehearsal, error) {
	r, st := &Rehearsal{}, p.stage
	rounds, events, most := 0, 0, 0.0
	for ; rounds == 0 || len(r.plays) < plays && events < leastEvents; rounds++ {
		for actor := range st.actors {
			hash, err := p.hashPlay(ctx, len(r.plays))
			if err != nil {
				return nil, err
			}
			r.plays, events = append(r.plays, hash), events+p.Events()
			r.Messages += st.Chance(actor) * float64(len(p.messages))
			r.Strays = r.Strays || slices.ContainsFunc(p.messages, st.isOffTheGraph)
			if ways := p.logWays(); ways > most {
				r.Busiest, most = actor, ways
			}
		}
	}
	r.Messages /= float64(rounds)
	return r, nil
}

func (st *Stage) isOffTheGraph(m Message) bool {
	_, found := slices.BinarySearch(st.Sorted()[st.Arcs.Start[m.From]:st.Arcs.Start[m.From+1]], m.To)
	return !found && m.Moves()
}

// Manner returns a hash of a few plays, with the faults in them. Two rules that
// differ in it are different, but two that agree need not be the same.
func (st *Stage) Manner() uint64 {
	const rounds = 8
	p, manner := st.newPlayer(), uint64(0)
	for number := range rounds * st.actors {
		hash, _ := p.hashPlay(context.Background(), number) // a fault shows as a play that ends early
		if manner = 31*manner + uint64(hash); p.callsLeft < 0 {
			break // each further play without end would be as slow
		}
	}
	return manner
}

// A player makes numbered plays, each with random choices of its own.
type player struct {
	*Step
	numbers *random.Source
	text    []byte
}

func (st *Stage) newPlayer() *player {
	return &player{Step: st.NewCountingStep(), numbers: random.New("rehearsal", 0, 0)}
}

func (p *player) hashPlay(ctx context.Context, number int) (uint32, error) {
	if ctx.Err() != nil {
		return 0, context.Cause(ctx)
	}
	p.numbers.Restart(number)
	_, err := p.DrawActor(p.numbers, number%p.stage.actors)
	p.text = p.appendPlay(p.text[:0])
	return crc32.ChecksumIEEE(p.text), err
}

// logWays returns the logarithm of the number of outcomes, if all were like the last play.
func (p *player) logWays() (sum float64) {
	for _, a := range p.script.answers {
		sum += math.Log(float64(a.options))
	}
	return sum
}
