package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/network"
)

// A File holds one graph or several. It is safe for concurrent use.
type File struct {
	graphs int
	graph  func(index int) (network.EdgeList, error)
	notes  []string // on the file as a whole
}

// Open reads the file at path.
func Open(path string, options Options) (*File, error) {
	data, err := load(path)
	if err != nil {
		return nil, err
	}
	return Parse(data, path, options)
}

// Parse reads a file's content. Its name only helps to tell a damaged graph6
// line from an edge.
func Parse(data []byte, name string, options Options) (*File, error) {
	data, err := unpack(data)
	if err != nil {
		return nil, err
	}
	text, notes, err := decode(data, options.Encoding)
	if err != nil {
		return nil, err
	}
	spaced := strings.ReplaceAll(text, "\u00a0", " ") // text pasted from a web page has no-break spaces
	format, err := sniff(spaced, name)
	if err != nil {
		return nil, err
	}
	if err := format.accepts(options); err != nil {
		return nil, err
	}
	if !format.verbatim {
		text = spaced
	}
	file, err := format.read(text, options)
	if err != nil {
		return nil, err
	}
	if file.graphs == 0 {
		return nil, errors.New("the file holds no graph")
	}
	file.notes = notes
	return file, nil
}

func appendGraph(lists *[]network.EdgeList, list network.EdgeList, err error) error {
	if len(*lists) == MaxGraphs {
		return errTooManyGraphs
	}
	*lists = append(*lists, list)
	return err
}

func fileOf(lists ...network.EdgeList) *File {
	return &File{graphs: len(lists), graph: func(index int) (network.EdgeList, error) { return lists[index], nil }}
}

// Len returns the number of graphs.
func (f *File) Len() int { return f.graphs }

// Graph returns the k-th graph, counted from 1, without a spec. Its loops and
// repeats are left for network.FromEdges. The caller must not change it.
func (f *File) Graph(k int) (network.EdgeList, error) {
	if k < 1 || k > f.graphs {
		return network.EdgeList{}, fmt.Errorf("there is no graph %d: the file holds %s, counted from 1", k, count(f.graphs, "graph"))
	}
	list, err := f.graph(k - 1)
	list.Notes = slices.Concat(f.notes, list.Notes)
	return list, err
}
