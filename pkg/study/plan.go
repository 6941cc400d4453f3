package study

import (
	"fmt"

	"pushsum/internal/base/stop"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/sweep"
)

// A Plan asks for one row for each graph, protocol and q̃, in that order, and
// at most 10⁷ rows. Whatever is listed twice counts once.
type Plan struct {
	Graphs    []string  // specs for graphs.Parse; a Graph's String method gives its own
	Protocols []string  // specs for protocol.Parse
	QTilde    []float64 // each in (0, 1]

	// Best adds a row at the bound's best q̃ for each graph and protocol.
	// QTilde may then be empty.
	Best bool

	// Simulate, unless nil, adds the simulated rate to every row.
	Simulate *Simulation
	// Seed, with the point itself, fixes each point's random numbers.
	Seed int

	// Base is the folder where the relative paths of file: graphs are looked
	// for first, before the working folder. It is not part of the JSON.
	Base string

	// Target, unless nil, adds the time to agreement to every row.
	Target *Target
}

// A Target is a sim.Target, with the two of sim.Settings that its runs take. Zero
// means the simulator's default. Values, unless nil, must fit every graph of the plan.
type Target struct {
	Tolerance, Confidence float64
	Values                []float64
	Steps, Replicas       int
}

// Simulation holds the simulator's settings, as in sim.Settings. Zero means the
// simulator's default.
type Simulation struct {
	Steps, Replicas, Columns, BurnIn int
}

// ReadPlan reads a plan from a JSON file, and sets Base to the file's folder.
// An unknown or repeated key is an error.
func ReadPlan(path string) (Plan, error) {
	p, err := plan.Read(path)
	return exported(p), err
}

// Check names all that is wrong with the plan. It opens every graph and
// protocol, and computes no point. Run does this itself.
func (p Plan) Check() error {
	_, err := sweep.Check(stop.Context(), parsers, p.internal())
	return err
}

// MarshalJSON writes the plan as the study command reads it.
func (p Plan) MarshalJSON() ([]byte, error) {
	data, err := p.internal().MarshalJSON()
	if err != nil {
		return nil, fmt.Errorf("study: cannot write the plan: %w", err)
	}
	return data, nil
}

// UnmarshalJSON reads a plan as strictly as ReadPlan does.
func (p *Plan) UnmarshalJSON(data []byte) error {
	parsed, err := plan.Parse(data)
	if err == nil {
		parsed.Base = p.Base
		*p = exported(parsed)
	}
	return err
}

func (p Plan) internal() plan.Plan {
	return plan.Plan{
		Graphs: p.Graphs, Protocols: p.Protocols, QTilde: p.QTilde, Best: p.Best,
		Simulate: (*plan.Simulation)(p.Simulate), Seed: p.Seed, Base: p.Base, Target: (*plan.Target)(p.Target),
	}
}

func exported(p plan.Plan) Plan {
	return Plan{p.Graphs, p.Protocols, p.QTilde, p.Best, (*Simulation)(p.Simulate), p.Seed, p.Base, (*Target)(p.Target)}
}
