package rule

import (
	"encoding/binary"
	"math"
)

type kind uint8

const (
	end kind = iota
	send
	neighbour
	choose
	flip
)

// A question is a random choice that a rule asks for.
type question struct {
	bias            float64 // of a flip
	vertex, options int32
	kind            kind
}

// An answer is one choice in a play.
type answer struct {
	question
	taken int32
	sent  int32 // the number of messages before it
}

// A script holds the answers of one play. The rule is played again and again, and
// the answers turn like an odometer until all have been given.
type script struct {
	answers    []answer
	asked      int // in this play
	actorStart int // how many had been asked when the present actor began
	chance     float64
}

// maxChoices bounds those of one actor in a listed play. A rule that draws until
// it succeeds has plays of every length, and reaches this in a tenth of a second.
const maxChoices = 4096

func (sc *script) rewind() { sc.asked, sc.chance = 0, 1 }

// advance turns to the next play, if there is one.
func (sc *script) advance() bool {
	for last := len(sc.answers) - 1; last >= 0; last-- {
		if sc.answers[last].taken++; sc.answers[last].taken < sc.answers[last].options {
			sc.answers = sc.answers[:last+1]
			return true
		}
	}
	return false
}

// ask returns the script's answer, which is the first option for a new question.
func (s *Step) ask(q question) int32 {
	sc, sent := &s.script, int32(len(s.messages))
	if sc.asked == len(sc.answers) {
		if sc.asked-sc.actorStart >= maxChoices {
			s.stop(s.stage.TooLargef(s.actor, "it makes over %d choices, and may make them without end, as a loop does that draws until it "+
				"succeeds (use Choose among the options that are left)", maxChoices))
		}
		sc.answers = append(sc.answers, answer{question: q, sent: sent})
	}
	known := &sc.answers[sc.asked]
	if known.question != q || known.sent != sent {
		s.stop(s.stage.impure(s.actor))
	}
	sc.asked++
	return known.taken
}

// log passes a random answer on.
func (s *Step) log(q question, taken int32) int32 {
	if s.logging {
		s.script.answers = append(s.script.answers, answer{q, taken, int32(len(s.messages))})
	}
	return taken
}

// Events returns the size of the last play. It counts only choices and messages,
// so that a limit on it treats a rule and its recording alike.
func (s *Step) Events() int { return 1 + len(s.script.answers) + len(s.messages) }

// appendPlay spells the last play out, for hashing. Study folders store what is
// derived from this, so it must never change.
func (s *Step) appendPlay(text []byte) []byte {
	order := binary.LittleEndian
	text = order.AppendUint32(order.AppendUint32(text, uint32(len(s.script.answers))), uint32(len(s.messages)))
	for _, a := range s.script.answers {
		text = order.AppendUint64(append(text, byte(a.kind)), math.Float64bits(a.bias))
		text = order.AppendUint32(order.AppendUint32(order.AppendUint32(text, uint32(a.vertex)), uint32(a.options)), uint32(a.taken))
	}
	for _, m := range s.messages {
		text = order.AppendUint64(order.AppendUint32(order.AppendUint32(text, uint32(m.From)), uint32(m.To)), math.Float64bits(m.Part))
	}
	return text
}
