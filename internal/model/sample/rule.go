package sample

import (
	"math"
	"slices"

	"pushsum/internal/model/rule"
	"pushsum/internal/numeric/random"
	"pushsum/internal/numeric/simd"
)

// Knowledge is what is known of a rule before it is drawn from.
type Knowledge struct {
	Messages float64 // about how many there are in a step
	Sound    bool    // no vertex can send too much, so that need not be watched
	Single   bool    // no vertex sends two messages in a step
}

// FromRule returns the sampling that plays a rule's definition.
func FromRule(st *rule.Stage, known Knowledge) Sampling {
	room := int(known.Messages + 6*math.Sqrt(known.Messages) + 8) // six deviations of a sum of coins
	return Sampling{Senders: room, Messages: room, stage: st, repeats: !known.Single, Start: func() Draw {
		step := st.NewStep()
		var sent []float64
		if !known.Sound {
			sent = make([]float64, st.Arcs.N)
		}
		return func(source *random.Source, batch *Batch) {
			messages, err := step.Draw(source)
			if err == nil && sent != nil {
				err = checkLoads(st, messages, sent)
			}
			if batch.fault = err; err == nil {
				batch.fill(messages)
			}
		}
	}}
}

// checkLoads takes a zero for each vertex in sent, and leaves it so unless there is a fault.
func checkLoads(st *rule.Stage, messages []rule.Message, sent []float64) error {
	for _, m := range messages {
		sent[m.From] += m.Part
	}
	for _, m := range messages {
		if sent[m.From] > 1 {
			if err := st.CheckLoad(int(m.From), sent[m.From], len(messages)); err != nil {
				return err
			}
		}
		sent[m.From] = 0
	}
	return nil
}

func (b *Batch) checkKeepsSome(st *rule.Stage) error {
	for _, w := range b.Withdrawals {
		if w.Given >= 1-rule.Slack(0) {
			return st.Errorf("at q̃ = 1 %s is left with no weight; simulate it at a q̃ in (0, 1)", rule.Vertex(st.Network, int(w.Row)))
		}
	}
	return nil
}

// fill gives each message a withdrawal of its own. Step.Send has checked their vertices.
func (b *Batch) fill(messages []rule.Message) {
	withdrawals := slices.Grow(b.Withdrawals, len(messages))[:len(messages)]
	deposits := slices.Grow(b.Deposits, len(messages))[:len(messages)]
	for i, m := range messages {
		if m.From == m.To {
			m.Part = 0 // it counts as a message, and moves nothing
		} else if m.Part > 1 { // by rounding
			m.Part = 1
		}
		withdrawals[i], deposits[i] = simd.Withdrawal{Row: m.From, Part: m.Part, Given: m.Part}, simd.Deposit{From: int32(i), Row: m.To}
	}
	b.Withdrawals, b.Deposits = withdrawals, deposits
}
