package graphfile

import (
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/network"
)

var errWeightsLost = errors.New("this format cannot hold weights; use .graphml or .edges")

func encode(extension string, list network.EdgeList) ([]byte, error) {
	switch extension {
	case ".edges", ".edgelist", ".txt":
		return encodeEdgeList(list, blanks)
	case ".tsv":
		return encodeEdgeList(list, '\t')
	case ".csv":
		return encodeEdgeList(list, ',')
	case ".g6":
		return encodeGraph6(list)
	case ".s6":
		return encodeSparse6(list)
	case ".d6":
		return encodeDigraph6(list)
	case ".graphml":
		return encodeGraphML(list)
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
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("it could not be read back: %w", errTooManyBytes)
	case !packed:
		return data, nil
	}
	var archive bytes.Buffer
	stream := gzip.NewWriter(&archive)
	_, err = stream.Write(data)
	err = errors.Join(err, stream.Close())
	return archive.Bytes(), err
}

func isWeighted(list network.EdgeList) bool {
	return slices.ContainsFunc(list.Edges, func(e network.Edge) bool { return e.Weight != list.Edges[0].Weight })
}

func namesOf(list network.EdgeList) []string {
	if list.Names != nil {
		return slices.Clone(list.Names)
	}
	names := make([]string, list.N)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return names
}

func encodeGraphML(list network.EdgeList) ([]byte, error) {
	ids := namesOf(list)
	for v, name := range ids {
		if name == "" || strings.ContainsFunc(name, notInXML) {
			return nil, fmt.Errorf("GraphML cannot hold the name %s", quote(name))
		}
		var escaped strings.Builder
		if err := xml.EscapeText(&escaped, []byte(name)); err != nil {
			return nil, err
		}
		ids[v] = escaped.String()
	}
	weighted, kind := isWeighted(list), "undirected"
	if list.Directed {
		kind = "directed"
	}
	data := []byte(xml.Header + "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n")
	if weighted {
		data = append(data, "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n"...)
	}
	data = fmt.Appendf(data, "  <graph edgedefault=\"%s\">\n", kind)
	for _, id := range ids {
		data = fmt.Appendf(data, "    <node id=\"%s\"/>\n", id)
	}
	for _, e := range list.Edges {
		data = fmt.Appendf(data, "    <edge source=\"%s\" target=\"%s\"", ids[e.From], ids[e.To])
		if weighted {
			data = fmt.Appendf(data, "><data key=\"weight\">%v</data></edge>\n", e.Weight)
		} else {
			data = append(data, "/>\n"...)
		}
	}
	return append(data, "  </graph>\n</graphml>\n"...), nil
}

func notInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfeff || r == 0xfffe || r == 0xffff
}
