package file

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pushsum/internal/base/spreadsheet"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

func encodeEdgeList(list network.EdgeList, separator byte) ([]byte, error) {
	cells, err := nameCells(list, separator)
	if err != nil {
		return nil, err
	}
	weighted := build.IsWeighted(list)
	var remark, data []byte
	if list.Directed {
		remark = []byte("# directed\n")
	}
	headings := []string{"source", "target", "weight"}
	if !weighted {
		headings = headings[:2]
	}
	header := strings.Join(headings, string(rune(separator))) + "\n"
	if data = slices.Clone(remark); separator == ',' {
		data = append(data, header...)
	}
	for _, e := range list.Edges {
		data = append(append(append(data, cells[e.From]...), separator), cells[e.To]...)
		if weighted {
			data = strconv.AppendFloat(append(data, separator), e.Weight, 'g', -1, 64)
		}
		data = append(data, '\n')
	}
	if readsBack(data, list) {
		return data, nil
	}
	// Rows that could be a matrix or positions are told from them by a comment.
	if data = slices.Insert(data, len(remark), []byte("# "+header)...); separator != ',' && readsBack(data, list) {
		return data, nil
	}
	return nil, errors.New("as an edge list this graph would not read back the same, because of its names; use .graphml")
}

// nameCells returns each vertex's name as it stands in a row.
func nameCells(list network.EdgeList, separator byte) ([]string, error) {
	linked := make([]bool, list.N)
	for _, e := range list.Edges {
		linked[e.From], linked[e.To] = true, true
	}
	cells := build.NamesOf(list)
	for v, name := range cells {
		if !linked[v] {
			return nil, fmt.Errorf("the vertex %s has no edge, so an edge list would lose it; use .graphml", scan.Quote(name))
		}
		// NetworkX knows no quoting outside CSV, and ends a line at #.
		if separator != ',' && strings.Contains(name, "#") || separator == scan.Blanks && strings.ContainsFunc(name, unicode.IsSpace) {
			return nil, fmt.Errorf("the name %s needs quotation marks; use .csv or .graphml", scan.Quote(name))
		}
		if separator != scan.Blanks {
			name = spreadsheet.Guard(name)
		}
		if separator == ',' && (strings.ContainsAny(name, "\",;|#({") || scan.IsComment(name)) {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		cells[v] = name
	}
	return cells, nil
}

// readsBack guards against names that the reader would take for something
// else, such as a header, a comment or one id in two spellings.
func readsBack(data []byte, list network.EdgeList) bool {
	file, err := Parse(data, "", build.Options{})
	if err != nil {
		return false
	}
	back, err := file.Graph(1)
	if err != nil || back.N != list.N || len(back.Edges) != len(list.Edges) || back.Directed != list.Directed {
		return false
	}
	index := make(map[string]bool, list.N)
	for _, name := range build.NamesOf(list) {
		index[name] = true
	}
	for _, name := range build.NamesOf(back) {
		if !index[name] {
			return false
		}
	}
	return build.IsWeighted(back) == build.IsWeighted(list)
}
