package rule

import (
	"errors"
	"fmt"
	"strconv"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
)

// rounding is how far a part or a probability may exceed 1 by accident.
const rounding = 1e-12

// ErrTooLarge is in the error for a rule that may be sound, but cannot be listed.
var ErrTooLarge = errors.New("so its exact moments are out of reach")

// TooLargeOn ends that error, and offers the simulator if g's arcs fit in memory.
func TooLargeOn(g *network.Network) error {
	if network.CheckSize(g.Spec(), float64(g.N()), g.Arcs()) != nil {
		return fmt.Errorf("%w, and the graph is too large to simulate; protocol.FromMoments needs no arcs", ErrTooLarge)
	}
	return fmt.Errorf("%w; the simulator still works, as in sim.Rate", ErrTooLarge)
}

// Slack returns how far rounding can move a sum of so many parts, near 1.
func Slack(parts int) float64 { return rounding + float64(parts)*0x1p-52 }

// CheckLoad returns an error if so many messages from v, whose parts have this sum, are too much for one step.
func (st *Stage) CheckLoad(v int, sum float64, messages int) error {
	if sum <= 1+Slack(messages) {
		return nil
	}
	advice := ""
	if st.Cast == EachEdge {
		advice = fmt.Sprintf(", over all its edges together (it has %d neighbours)", st.Arcs.OutDegree(v))
	}
	return st.Errorf("%s can send parts that add up to %.13g in one step; they must add up to at most 1%s", st.vertex(v), sum, advice)
}

// Errorf returns an error that names the rule and the graph.
func (st *Stage) Errorf(format string, values ...any) error {
	return fmt.Errorf("protocol: the rule %q on %s: %w", printable.Shorten(st.Name), st.Network.Label(), fmt.Errorf(format, values...))
}

// TooLargef returns an error for an actor that cannot be listed.
func (st *Stage) TooLargef(actor int, format string, values ...any) error {
	return st.faultf(actor, format+", %w", append(values, TooLargeOn(st.Network))...)
}

func (st *Stage) faultf(actor int, format string, values ...any) error {
	return st.Errorf("%s%w", st.whenActs(actor), fmt.Errorf(format, values...))
}

func (st *Stage) whenActs(actor int) string {
	switch {
	case st.Cast == OneOf:
		return ""
	case st.edges == nil:
		return fmt.Sprintf("when %s acts, ", st.vertex(actor))
	}
	return fmt.Sprintf("when the edge from %s to %s acts, ", st.vertex(int(st.edges[actor][0])), st.vertex(int(st.edges[actor][1])))
}

func (st *Stage) vertex(v int) string { return Vertex(st.Network, v) }

// Vertex names v in a message, by the number that a rule sees and by its name if it has another.
func Vertex(g *network.Network, v int) string {
	if name := g.Name(v); name != strconv.Itoa(v) {
		return fmt.Sprintf("vertex %d (%q)", v, printable.Shorten(name))
	}
	return fmt.Sprint("vertex ", v)
}

func (st *Stage) impure(actor int) error {
	return st.faultf(actor, "it behaves differently on the same choices; a rule must keep no state, and take all its chance from "+
		"the Step's Neighbour, Choose and Flip, not from math/rand, a clock or the order of a map")
}

// stop ends the play, which reports the first fault.
func (s *Step) stop(fault error) {
	if s.fault == nil {
		s.fault = fault
	}
	panic(fault)
}

func (s *Step) fail(format string, values ...any) { s.stop(s.stage.faultf(s.actor, format, values...)) }

func (s *Step) failRange(v int, action string) {
	s.fail("it %s vertex %d, which is out of range; the vertices are 0 to %d", action, v, s.stage.Arcs.N-1)
}

func (s *Step) failEndless() {
	s.fail("it makes choices or sends without end: it was stopped after %d calls", s.stage.maxCalls())
}

func describePanic(cause any) string { return printable.Line(printable.Shorten(fmt.Sprint(cause))) }
