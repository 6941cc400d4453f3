package sweep

import (
	"context"
	"strings"

	"pushsum/internal/graph/network"
	"pushsum/internal/graph/suffix"
	"pushsum/internal/model"
)

// Parsers turn a plan's specs into graphs and protocols. The families and the
// named protocols live in pkg/, so the caller hands them down.
type Parsers struct {
	Graph    func(spec string) network.Handle
	Protocol func(spec string) model.Handle
}

// graph applies a spec's claim of transitivity itself, so that its test can be stopped.
func (parse Parsers) graph(ctx context.Context, spec string) (*network.Network, error) {
	spec, transitive := strings.CutSuffix(strings.TrimSpace(spec), suffix.Transitive)
	g, err := parse.Graph(spec).Open()
	if err != nil || !transitive {
		return g, err
	}
	return g.AssumeTransitive(ctx)
}

// file reads a graph file, and leaves a claim of transitivity to Graph.build.
func (parse Parsers) file(source string) (*network.Network, error) {
	return parse.Graph(strings.TrimSuffix(source, suffix.Transitive)).Open()
}

func (parse Parsers) protocols(specs []string) []model.Handle {
	protocols := make([]model.Handle, len(specs))
	for i, spec := range specs {
		protocols[i] = parse.Protocol(spec)
	}
	return protocols
}
