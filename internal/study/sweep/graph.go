package sweep

import (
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
	"pushsum/pkg/graphs"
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
func open(spec, base string) (graphs.Graph, Graph, error) {
	family, path, _ := strings.Cut(strings.TrimSpace(spec), ":")
	if !strings.EqualFold(strings.TrimSpace(family)+":", filePrefix) || path == "" {
		g, notes := silenced(graphs.Parse(spec))
		return g, Graph{Spec: g.String(), N: g.N(), notice: notes}, g.Err()
	}
	about := Graph{Spec: filePrefix + path, Source: locate(base, path)}
	file := read(about.Source)
	if errors.Is(file.Err(), fs.ErrNotExist) {
		nearby := locate("", path)
		if other := read(nearby); !errors.Is(other.Err(), fs.ErrNotExist) {
			about.Source, file = nearby, other
		}
	}
	list, err := links(file)
	if err != nil {
		return graphs.Graph{}, about, err
	}
	_, notes := silenced(file)
	whole := strings.TrimSuffix(strings.TrimSuffix(about.Spec, network.TransitiveSuffix), network.LargestSuffix)
	about.notice = notes.Named(printable.Shorten(whole))
	g := about.build(list)
	about.N, about.Fingerprint = g.N(), fingerprint(g)
	return g, about, g.Err()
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

func read(source string) graphs.Graph {
	return graphs.Parse(strings.TrimSuffix(source, network.TransitiveSuffix))
}

// silenced returns a graph that announces nothing, and its notice.
func silenced(g graphs.Graph) (graphs.Graph, *notice.Notice) {
	net, err := network.Handle(g).Open()
	if err != nil {
		return g, nil
	}
	net, notes := net.WithoutNotice()
	return graphs.Graph(network.Wrap(net, nil)), notes
}

// AnnounceNotes tells the user what reading the graphs assumed or dropped.
func (s *Study) AnnounceNotes() {
	for _, about := range s.Graphs {
		about.notice.Announce()
	}
}

func links(g graphs.Graph) (network.EdgeList, error) {
	net, err := network.Handle(g).Open()
	if err != nil {
		return network.EdgeList{}, err
	}
	edges, err := net.Edges()
	return network.EdgeList{N: net.N(), Names: net.Names(), Edges: edges, Directed: net.Directed(), FromFile: true}, err
}

// build makes a file's graph under the plan's own spec, so that no result or
// message depends on where the file lay.
func (about Graph) build(list network.EdgeList) graphs.Graph {
	var transitive bool
	list.Spec, transitive = strings.CutSuffix(about.Spec, network.TransitiveSuffix)
	g := graphs.Graph(network.Wrap(network.FromEdges(list)))
	if transitive {
		return g.AssumeTransitive()
	}
	return g
}

func fingerprint(g graphs.Graph) string {
	if net, err := network.Handle(g).Open(); err == nil {
		return net.Fingerprint()
	}
	return ""
}

// CheckFiles reports a graph file that no longer holds the graph on record.
// One that is gone is no fault, as a folder may be copied without its inputs.
func (s *Study) CheckFiles() error {
	for _, about := range s.Graphs {
		if about.Source == "" {
			continue
		}
		list, err := links(read(about.Source))
		if !errors.Is(err, fs.ErrNotExist) && (err != nil || fingerprint(about.build(list)) != about.Fingerprint) {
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

// Reopen opens the graphs that these points need, in a study that was read
// back. The file at path holds what WriteGraphs wrote.
func (s *Study) Reopen(path string, points []int) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("study: %w", err)
	}
	defer func() { _ = file.Close() }()
	needed := make([]bool, len(s.Graphs))
	for _, index := range points {
		needed[s.point(index).graph] = true
	}
	s.opened = make([]graphs.Graph, len(s.Graphs))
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
			s.opened[i] = graphs.Parse(about.Spec)
		default:
			s.opened[i] = about.build(list)
		}
		if err := s.opened[i].Err(); err != nil {
			return err
		}
		if fingerprint(s.opened[i]) != about.Fingerprint {
			return fmt.Errorf("study: %s does not hold the graph %s", path, about.Spec)
		}
	}
	return nil
}
