package sweep

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"pushsum/internal/base/notice"
	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/suffix"
)

const filePrefix = "file:"

// A Graph is what a study records of one of its graphs.
type Graph struct {
	Spec string `json:"spec"`
	N    int    `json:"n"`
	// Only a graph from a file has these.
	Fingerprint string `json:"fingerprint,omitempty"`
	Source      string `json:"source,omitempty"` // the spec with the file's absolute path

	notice *notice.Notice // taken off the graph, so that no worker announces it
}

// open returns the graph of a spec. A relative path starts at base, or if no
// such file is there, in the working folder.
func open(ctx context.Context, parse Parsers, spec, base string) (*network.Network, Graph, error) {
	family, path, _ := strings.Cut(strings.TrimSpace(spec), ":")
	if !strings.EqualFold(strings.TrimSpace(family)+":", filePrefix) || path == "" {
		g, err := parse.graph(ctx, spec)
		if err != nil {
			return nil, Graph{}, err
		}
		g, notes := g.WithoutNotice()
		return g, Graph{Spec: g.Spec(), N: g.N(), notice: notes}, nil
	}
	about := Graph{Spec: filePrefix + path, Source: locate(base, path)}
	file, err := parse.file(about.Source)
	if errors.Is(err, fs.ErrNotExist) {
		nearby := locate("", path)
		if other, otherErr := parse.file(nearby); !errors.Is(otherErr, fs.ErrNotExist) {
			about.Source, file, err = nearby, other, otherErr
		}
	}
	if err != nil {
		return nil, about, err
	}
	_, notes := file.WithoutNotice()
	about.notice = notes.Named(printable.Shorten(suffix.Trim(about.Spec)))
	g, err := about.rebuild(ctx, file)
	if err != nil {
		return nil, about, err
	}
	about.N, about.Fingerprint = g.N(), g.Fingerprint()
	return g, about, nil
}

func locate(base, path string) string {
	if filepath.IsAbs(path) {
		return filePrefix + path
	}
	if absolute, err := filepath.Abs(base); err == nil {
		base = absolute
	}
	// Not filepath.Join, whose tidying of ".." is wrong across symbolic links.
	return filePrefix + base + string(filepath.Separator) + path
}

// AnnounceNotes tells the user what reading the graphs assumed or dropped.
func (s *Study) AnnounceNotes() {
	for _, about := range s.Graphs {
		about.notice.Announce()
	}
}

func links(g *network.Network) (network.EdgeList, error) {
	edges, err := g.Edges()
	return network.EdgeList{N: g.N(), Names: g.Names(), Edges: edges, Directed: g.Directed(), FromFile: true}, err
}

// build makes a file's graph under the plan's own spec, so that no result or
// message depends on where the file lay.
func (about Graph) build(ctx context.Context, list network.EdgeList) (*network.Network, error) {
	var transitive bool
	list.Spec, transitive = strings.CutSuffix(about.Spec, suffix.Transitive)
	g, err := network.FromEdges(list)
	if err != nil || !transitive {
		return g, err
	}
	return g.AssumeTransitive(ctx)
}

// rebuild is build from the graph that was read.
func (about Graph) rebuild(ctx context.Context, file *network.Network) (*network.Network, error) {
	list, err := links(file)
	if err != nil {
		return nil, err
	}
	return about.build(ctx, list)
}

// CheckFiles reports a graph file that no longer holds the graph on record.
// One that is gone is no fault, as a folder may be copied without its inputs.
func (s *Study) CheckFiles(ctx context.Context, parse Parsers) error {
	for _, about := range s.Graphs {
		if about.Source == "" {
			continue
		}
		g, err := parse.file(about.Source)
		if err == nil {
			g, err = about.rebuild(ctx, g)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if !errors.Is(err, fs.ErrNotExist) && (err != nil || g.Fingerprint() != about.Fingerprint) {
			return fmt.Errorf("study: %s has changed since the study was started: run the plan again", about.Source)
		}
	}
	return nil
}

// WriteGraphs writes the graphs that came from files, for Reopen.
func (s *Study) WriteGraphs(w io.Writer) error {
	encoder := gob.NewEncoder(w)
	for i, about := range s.Graphs {
		if about.Source == "" {
			continue
		}
		list, err := links(s.opened[i])
		if err == nil {
			err = encoder.Encode(list)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Reopen opens the protocols, and the graphs that these points need, in a study
// that was read back. The file at path holds what WriteGraphs wrote.
func (s *Study) Reopen(ctx context.Context, parse Parsers, path string, points []int) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("study: %w", err)
	}
	defer func() { _ = file.Close() }()
	needed := s.graphsOf(points)
	s.opened, s.protocols = make([]*network.Network, len(s.Graphs)), parse.protocols(s.Plan.Protocols)
	decoder := gob.NewDecoder(file)
	for i, about := range s.Graphs {
		var list network.EdgeList
		if about.Source != "" {
			if err := decoder.Decode(&list); err != nil {
				return fmt.Errorf("study: cannot read %s: %w", path, err)
			}
		}
		switch {
		case !needed[i]:
			continue
		case about.Source == "":
			s.opened[i], err = parse.graph(ctx, about.Spec)
		default:
			s.opened[i], err = about.build(ctx, list)
		}
		if err != nil {
			return err
		}
		if s.opened[i].Fingerprint() != about.Fingerprint {
			return fmt.Errorf("study: %s does not hold the graph %s", path, about.Spec)
		}
	}
	return nil
}
