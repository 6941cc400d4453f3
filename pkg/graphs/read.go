package graphs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/suffix"
)

// Limits on what ReadAll holds at once.
const maxReadAllGraphs, maxReadAllSize = 1_000_000, 50_000_000

var openFiles file.Cache

func init() { register("file", "file:PATH", nil) }

// Read returns "file:PATH", the one graph in a file: an edge list, a matrix,
// an adjacency list, positions, METIS, NumPy's .npy, SciPy's .npz, Matrix
// Market, graph6, sparse6, digraph6, GraphML, GEXF, GML, DOT, Pajek, DIMACS,
// node-link JSON, NetJSON or Graphs.jl's .lg, plain or packed with gzip. The
// content decides the format. Whatever reading dropped, merged or assumed is in
// [Graph.Notes], and is shown once, beside the first result.
//
// If a file could be more than one graph, the error names the readings that
// fit, and the options that pick each:
//
//	format:NAME            edgelist, matrix, adjlist, positions, metis and so on
//	separator:CHAR         a punctuation mark, space or tab
//	directed, undirected   keep or forget the edges' directions
//	reversed               turn every arc around
//	header, noheader       whether a table's first row is a header
//	rows:WORD              read only the rows that start with this word
//	from:COLUMN to:COLUMN  the columns of the edges' ends, by name or number from 1
//	weight:COLUMN          the column or attribute that holds the weights
//	inverse:COLUMN         one that holds distances, whose inverses are the weights
//	inverse                the file's own weights are distances
//	unweighted             ignore the weights
//	sum                    add up the weights of repeated edges
//	range:R                join the positions that are at most R apart
//	coordinates:X,Y        the positions' two or three columns
//	encoding:NAME          the file's code page, such as windows-1250
//
// They follow the path in the spec, as in "file:links.csv+directed". A file may
// hold 256 MiB, and a graph 5 million vertices and 10 million edges.
func Read(path string, options ...string) Graph { return readOne(path, 0, options) }

// ReadAll returns every graph in a file, with the options of [Read]. The K-th,
// counted from 1, has the spec "file:PATH#K". It takes up to a million graphs
// with 50 million vertices and edges in all; [Parse] fetches any one of more.
func ReadAll(path string, options ...string) ([]Graph, error) {
	source, err := openSource(path, options)
	if err != nil {
		return nil, err
	}
	tooMuch := fileError(path, fmt.Errorf("its %d graphs are past ReadAll's limits of %d graphs and %d vertices and edges in all; name them one by one as file:PATH#K",
		source.file.Len(), maxReadAllGraphs, maxReadAllSize))
	if source.file.Len() > maxReadAllGraphs {
		return nil, tooMuch
	}
	all, size := make([]Graph, source.file.Len()), 0.0
	for i := range all {
		net, err := source.graph(i + 1)
		if err != nil {
			return nil, err
		}
		if size += float64(net.N()) + edgeCount(net); size > maxReadAllSize {
			return nil, tooMuch
		}
		all[i] = wrap(net, nil)
	}
	return all, nil
}

func parseFile(argument string) Graph {
	path, options := build.CutSuffix(argument)
	before, k, numbered := cutNumber(path)
	if !numbered || !exists(before) && exists(path) {
		return readOne(path, 0, options)
	}
	if k < 1 {
		return wrap(nil, fileError(before, fmt.Errorf("there is no graph %s: graphs are counted from 1", path[len(before):])))
	}
	return readOne(before, k, options)
}

func cutNumber(path string) (before string, k int, found bool) {
	hash := strings.LastIndexByte(path, '#')
	k, err := strconv.Atoi(path[hash+1:])
	if hash < 0 || err != nil {
		return path, 0, false
	}
	return path[:hash], k, true
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// readOne returns the k-th graph of a file, or its only one if k is 0.
func readOne(path string, k int, options []string) Graph {
	source, err := openSource(path, options)
	if err != nil {
		return wrap(nil, err)
	}
	if graphs := source.file.Len(); k == 0 && graphs > 1 {
		return wrap(nil, fileError(path, fmt.Errorf("it holds %d graphs; choose one with a spec that ends in #1 to #%d, or use ReadAll", graphs, graphs)))
	}
	return wrap(source.graph(max(k, 1)))
}

// A fileSource is an open file, with what its graphs' specs need.
type fileSource struct {
	path    string
	options build.Options
	file    *build.Graphs
}

func openSource(path string, words []string) (source fileSource, err error) {
	if source.path = path; path == "" {
		return source, errors.New("graphs: the path is empty; the form is file:PATH")
	}
	if source.options, err = build.ParseOptions(words); err == nil {
		source.file, err = openFiles.Open(path, source.options)
	}
	if err != nil {
		return source, fileError(path, err)
	}
	return source, nil
}

func (s fileSource) graph(k int) (*network.Network, error) {
	list, err := s.file.Graph(k)
	if err != nil {
		return nil, fileError(s.path, err)
	}
	list.Spec, list.FromFile = "file:"+s.path, true
	if s.file.Len() > 1 || endsLikeSpec(s.path) {
		list.Spec += "#" + strconv.Itoa(k)
	}
	list.Spec += s.options.Suffix()
	return network.FromEdges(list)
}

// endsLikeSpec reports whether Parse would take the end of a path for more
// than a path. A number after it then marks where it ends.
func endsLikeSpec(path string) bool {
	_, options := build.CutSuffix(path)
	_, _, numbered := cutNumber(path)
	_, _, suffixed := suffix.Cut(path)
	return numbered || suffixed || len(options) > 0 || path != strings.TrimSpace(path)
}

func fileError(path string, err error) error {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		err = system.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		if folder, unknown := os.Getwd(); unknown == nil && !filepath.IsAbs(path) {
			err = fmt.Errorf("%w (looking from %s)", err, folder)
		}
		if before, ending, found := strings.Cut(path, "+"); found {
			if file, _, _ := cutNumber(before); exists(file) {
				err = fmt.Errorf("%w; if +%s is meant as options, the order is file:PATH#K, the options of Read, and then suffixes such as +largest and +add:0-5", err, printable.Shorten(ending))
			}
		}
	}
	return fmt.Errorf("graphs: cannot read %s: %w", printable.Shorten(path), err)
}
