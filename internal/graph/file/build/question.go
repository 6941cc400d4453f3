package build

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
)

// A Choice is one way to read a file, with the options that pick it.
type Choice struct {
	Options   []string
	Purpose   string // completes "give the option X to"
	Untried   bool   // an option has a blank for the user to fill in
	outcome   string // the size of the graph, once it is tried
	shattered bool   // the graph falls into many pieces
}

// Offer returns the choice of these options.
func Offer(purpose string, options ...string) Choice {
	return Choice{Options: options, Purpose: purpose}
}

// Unweighted is the way out of every trouble with weights.
func Unweighted() Choice { return Offer("ignore the weights", "unweighted") }

func (c Choice) String() string {
	text, last := "the option "+c.Options[0], len(c.Options)-1
	if last > 0 {
		text = "the options " + strings.Join(c.Options[:last], ", ") + " and " + c.Options[last]
	}
	return text + " to " + c.Purpose + c.outcome
}

// A question is an error that options can settle.
type question struct {
	cause   error
	choices []Choice
}

// Ask returns cause with the choices that may settle it, after any that it
// has. An error names an option in no other way, so that TryChoices can strike
// out each that leads to no graph.
func Ask(cause error, choices ...Choice) error {
	if q, ok := errors.AsType[*question](cause); ok {
		q.choices = append(q.choices, choices...)
		return cause
	}
	return &question{cause, choices}
}

func (q *question) Unwrap() error { return q.cause }

func (q *question) Error() string {
	text, joint := q.cause.Error(), "; give "
	for _, c := range q.choices {
		text, joint = text+joint+c.String(), "; or "
	}
	return text
}

// Each trial reads the whole file again, and a reader can weigh only a few answers.
const maxTrials, maxFollowUps, maxChoices = 16, 2, 6

// TryChoices reads a file with each choice that err offers. It keeps those that
// give a graph with edges, and not in many pieces if another does better, and adds their sizes. A choice that meets another
// question gives way to the pairs of it and each answer.
func TryChoices(err error, given Options, read func(Options) (*Graphs, error)) {
	if q, ok := errors.AsType[*question](err); ok {
		t := trials{read: read, left: maxTrials}
		q.choices = t.sift(q.choices, given, 0)
		if slices.ContainsFunc(q.choices, func(c Choice) bool { return !c.shattered }) {
			q.choices = slices.DeleteFunc(q.choices, func(c Choice) bool { return c.shattered })
		}
		q.choices = q.choices[:min(len(q.choices), maxChoices)]
	}
}

type trials struct {
	read func(Options) (*Graphs, error)
	left int
	seen []Options
}

func (t *trials) sift(choices []Choice, given Options, depth int) (kept []Choice) {
	for _, c := range choices {
		if c.Untried {
			kept = append(kept, c)
			continue
		}
		options, undoes := given.with(c.Options)
		if t.left == 0 || options == given || options.check() != nil || undoes && depth > 0 || slices.Contains(t.seen, options) {
			continue
		}
		t.left, t.seen = t.left-1, append(t.seen, options)
		if undoes {
			c.Purpose += " instead"
		}
		graphs, err := t.read(options)
		if err == nil {
			if c.outcome, c.shattered = describe(graphs); c.outcome != "" {
				kept = append(kept, c)
			}
		} else if next, ok := errors.AsType[*question](err); ok && depth < maxFollowUps {
			for _, answer := range t.sift(next.choices, options, depth+1) {
				if slices.ContainsFunc(choices, func(other Choice) bool { return slices.Equal(other.Options, answer.Options) }) {
					continue // it is offered by itself
				}
				answer.Options, answer.Purpose = slices.Concat(c.Options, answer.Options), c.Purpose+", and "+answer.Purpose
				kept = append(kept, answer)
			}
		}
	}
	return kept
}

// describe returns the size of the first graph, or "" if it has no edges, and
// whether it has more than two pieces with edges, none of them half of it.
func describe(graphs *Graphs) (size string, shattered bool) {
	list, err := graphs.Graph(1)
	if err != nil {
		return "", false
	}
	list.Spec = "trial"
	g, err := network.FromEdges(list)
	if err != nil || g.Arcs() == 0 {
		return "", false
	}
	size = fmt.Sprintf("%d vertices, %s", g.N(), printable.Count(int(g.Arcs())/2, "edge"))
	if g.Directed() {
		size = fmt.Sprintf("%d vertices, %s", g.N(), printable.Count(int(g.Arcs()), "arc"))
	}
	if g.Components() > 1 {
		size += fmt.Sprintf(", %d components", g.Components())
		arcs, _ := g.Adjacency() // a list of edges has its arcs from the start
		pieces := arcs.Components()
		shattered = len(pieces) > 2 && len(pieces[2]) > 1 && 2*len(pieces[0]) < g.N()
	}
	return " (" + size + ")", shattered
}
