package file

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/format"
	"pushsum/internal/graph/file/nauty"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

func encode(extension string, list network.EdgeList) ([]byte, error) {
	switch extension {
	case ".edges", ".edgelist", ".txt":
		return encodeEdgeList(list, scan.Blanks)
	case ".tsv":
		return encodeEdgeList(list, '\t')
	case ".csv":
		return encodeEdgeList(list, ',')
	case ".g6":
		return nauty.EncodeGraph6(list)
	case ".s6":
		return nauty.EncodeSparse6(list)
	case ".d6":
		return nauty.EncodeDigraph6(list)
	case ".graphml":
		return format.EncodeGraphML(list)
	}
	return nil, errors.New("the name must end in .edges, .edgelist, .txt, .csv, .tsv, .g6, .s6, .d6 or .graphml, with or without .gz")
}

// Encode returns a simple graph in the format that name's extension calls for.
func Encode(name string, list network.EdgeList) ([]byte, error) {
	name, packed := strings.CutSuffix(strings.ToLower(name), ".gz")
	data, err := encode(filepath.Ext(name), list)
	switch {
	case err != nil:
		return nil, err
	case len(data) > build.MaxBytes:
		return nil, fmt.Errorf("it could not be read back: %w", build.ErrTooManyBytes)
	case !packed:
		return data, nil
	}
	var archive bytes.Buffer
	stream := gzip.NewWriter(&archive)
	_, err = stream.Write(data)
	err = errors.Join(err, stream.Close())
	return archive.Bytes(), err
}
