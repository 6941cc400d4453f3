package format

import (
	"encoding/xml"
	"fmt"
	"strings"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// EncodeGraphML writes a graph with its names, weights and directions.
func EncodeGraphML(list network.EdgeList) ([]byte, error) {
	ids := build.NamesOf(list)
	for v, name := range ids {
		if name == "" || strings.ContainsFunc(name, notInXML) {
			return nil, fmt.Errorf("GraphML cannot hold the name %s", scan.Quote(name))
		}
		var escaped strings.Builder
		if err := xml.EscapeText(&escaped, []byte(name)); err != nil {
			return nil, err
		}
		ids[v] = escaped.String()
	}
	weighted, kind := build.IsWeighted(list), "undirected"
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
