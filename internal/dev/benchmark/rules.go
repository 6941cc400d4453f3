package main

import (
	"fmt"
	"math"

	"pushsum/pkg/protocol"
)

// syncAsRule is made in every process of the benchmark, so a job can name it by its spec.
var syncAsRule = protocol.EachVertex("sync", func(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), 1) })

// rules times sync as a user would write it, against the built-in protocol.
func (b *bench) rules() (table, error) {
	const graph = "regular:700:4:1"
	t := table{{"Job", "Built-in", "As a rule", "Ratio", "Target", "Met"}}
	simulation := job{Kind: "simulate", Graph: graph, Protocol: "sync", QTilde: 0.5, Steps: 20_000, Replicas: 1}
	oneColumn := simulation
	oneColumn.Columns = 1
	for _, c := range []struct {
		name   string
		job    job
		target float64
	}{
		{"One replica, M = 26", simulation, 3},
		{"One replica, M = 1", oneColumn, 3},
		{"The bound", job{Kind: "bound", Graph: graph, Protocol: "sync", QTilde: 0.5}, 1.5},
	} {
		b.say("A rule against sync: %s", c.name)
		written := c.job
		written.Protocol = syncAsRule.String()
		results, err := best(c.job, written)
		if err != nil {
			return nil, err
		}
		builtIn, rule := results[0], results[1]
		if !(math.Abs(rule.Rate/builtIn.Rate-1) <= exact) {
			return nil, fmt.Errorf("%s gave the rate %v, and as a rule %v", c.name, builtIn.Rate, rule.Rate)
		}
		ratio := rule.Seconds / builtIn.Seconds
		t.add(c.name, duration(builtIn.Seconds), duration(rule.Seconds), figure(ratio), fmt.Sprint("at most ", c.target), met(ratio <= c.target))
	}
	oneColumn.Protocol = syncAsRule.String()
	allocations, err := allocationsInStep(oneColumn)
	t.add("Allocations in a step", "–", figure(allocations), "–", "0", met(allocations == 0))
	return t, err
}
