package study

import (
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/study/runner"
	"pushsum/internal/study/sweep"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

var parsers = sweep.Parsers{
	Graph:    func(spec string) network.Handle { return network.Handle(graphs.Parse(spec)) },
	Protocol: func(spec string) model.Handle { return model.Handle(protocol.Parse(spec)) },
}

func init() { runner.TakeOverIfTask(parsers) }
