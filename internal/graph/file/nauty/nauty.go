// Package nauty reads and writes graph6, sparse6 and digraph6.
package nauty

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// Format is the three formats together, as one file may mix them.
var Format = build.Format{
	Name: "graph6", Title: "graph6, sparse6 or digraph6", Extensions: []string{".g6", ".s6", ".d6"}, Read: read,
	Fit: func(source build.Source) build.Fit {
		return build.SignedIf(looksLikeNauty(scan.SkipComments(source.Text), source.Extended))
	},
}

// graph6, sparse6 and digraph6 pack six bits into each byte from '?' to '~'.
// gonum's decoders rescan the whole line for each pair of vertices, so they
// serve only as a check in the tests.
const sixBitZero, sixBitLast = '?', '~'

var nautyHeaders = []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"}

// nautyLine returns a line without its header and padding, or "" if it holds no graph.
func nautyLine(line string) string {
	line = strings.TrimSpace(line)
	for _, header := range nautyHeaders {
		line = strings.TrimPrefix(line, header)
	}
	if scan.IsComment(line) || strings.HasPrefix(line, ">A ") || strings.HasPrefix(line, ">Z ") { // the generators' messages
		return ""
	}
	return line
}

func notSixBit(r rune) bool { return r < sixBitZero || r > sixBitLast }

// looksLikeNauty reports whether most of the first lines are graphs, whole or damaged.
func looksLikeNauty(text string, named bool) bool {
	if strings.HasPrefix(text, ">>") && slices.ContainsFunc(nautyHeaders, func(h string) bool { return strings.HasPrefix(text, h) }) {
		return true
	}
	lines, graphs := 0, 0
	for line := range strings.Lines(text) {
		if line = nautyLine(line); line == "" {
			continue
		}
		if lines++; resemblesGraph(line, named) {
			graphs++
		}
		if lines == 50 {
			break
		}
	}
	return 2*graphs > lines || named && graphs > 0 && 2*graphs == lines
}

func resemblesGraph(line string, named bool) bool {
	kind, body := cutKind(line)
	strays := 0
	for _, r := range body {
		if notSixBit(r) {
			strays++
		}
	}
	n, data, err := cutOrder(body)
	fits := err == nil && n <= build.MaxVertices && (kind == ':' || kind == ';' || int64(len(data)) == matrixBytes(kind, n))
	unlikeNames := named || strings.ContainsAny(body, "?@`^~\\") || kind == ':' || kind == '&'
	if strays == 0 {
		return fits || unlikeNames
	}
	return strays == 1 && unlikeNames && (fits || named && !strings.ContainsAny(body, " \t,;"))
}

// cutKind returns ':' for sparse6, ';' for its incremental form, '&' for digraph6 and 0 for graph6.
func cutKind(line string) (kind byte, body string) {
	if strings.ContainsRune(":;&", rune(line[0])) {
		return line[0], line[1:]
	}
	return 0, line
}

// cutOrder reads the number of vertices, which takes one, four or eight bytes.
func cutOrder(body string) (n int64, data string, err error) {
	start, end := 0, 1
	if strings.HasPrefix(body, "~~") {
		start, end = 2, 8
	} else if strings.HasPrefix(body, "~") {
		start, end = 1, 4
	}
	if len(body) < end || strings.ContainsFunc(body[:end], notSixBit) {
		return 0, "", errors.New("the number of vertices is cut short")
	}
	for _, c := range []byte(body[start:end]) {
		n = n<<6 | int64(c-sixBitZero)
	}
	return n, body[end:], nil
}

func matrixBits(kind byte, n int64) int64 {
	if kind == '&' {
		return n * n
	}
	return n * (n - 1) / 2
}

func matrixBytes(kind byte, n int64) int64 { return (matrixBits(kind, n) + 5) / 6 }

// read checks every line but decodes none, so that one graph of a census costs one line.
func read(source build.Source) (*build.Graphs, error) {
	text, options := source.Text, source.Options
	type place struct{ offset, line int32 }
	var places []place
	offset, number := 0, 0
	for whole := range strings.Lines(text) {
		number++
		if line := nautyLine(whole); line != "" {
			if err := checkNautyLine(line, strings.Index(whole, line)); err != nil {
				return nil, scan.At(number, err)
			}
			if len(places) == build.MaxGraphLines {
				return nil, scan.ErrorAt(number, "the file holds more than the limit of %d graphs", build.MaxGraphLines)
			}
			places = append(places, place{int32(offset), int32(number)})
		}
		offset += len(whole)
	}
	return build.Lazily(len(places), func(index int) (network.EdgeList, error) {
		whole, _, _ := strings.Cut(text[places[index].offset:], "\n")
		return decodeNautyLine(nautyLine(whole), int(places[index].line), options)
	}), nil
}

func checkNautyLine(line string, indent int) error {
	kind, body := cutKind(line)
	if kind == ';' {
		return errors.New("incremental sparse6 cannot be read; convert the file with nauty's copyg -s")
	}
	if bad := strings.IndexFunc(body, notSixBit); bad >= 0 {
		return fmt.Errorf("byte %d is 0x%02X (%q), but graph6, sparse6 and digraph6 allow only the bytes from '?' to '~'",
			indent+len(line)-len(body)+bad+1, body[bad], []rune(body[bad:min(len(body), bad+4)])[0])
	}
	n, data, err := cutOrder(body)
	if err != nil {
		return err
	}
	if err := build.CheckClaim(n, 0); err != nil || kind == ':' {
		return err
	}
	if want := matrixBytes(kind, n); int64(len(data)) != want {
		return fmt.Errorf("a graph of %d vertices needs %s after its size, but the line has %d", n, printable.Count(int(want), "byte"), len(data))
	}
	if padding := int(6*int64(len(data)) - matrixBits(kind, n)); padding > 0 && bits.TrailingZeros8(data[len(data)-1]-sixBitZero) < padding {
		return fmt.Errorf("the last byte, %q, sets bits past the last pair of vertices", data[len(data)-1])
	}
	return nil
}

func decodeNautyLine(line string, number int, options build.Options) (network.EdgeList, error) {
	kind, body := cutKind(line)
	n, data, err := cutOrder(body)
	if err != nil {
		return network.EdgeList{}, scan.At(number, err)
	}
	b := &build.Builder{Options: options, N: int(n)}
	add := func(from, to int) error { return b.Add(from, to, build.NoWeight, kind == '&', number) }
	if kind == ':' {
		err = decodeSparse6(b.N, data, add)
	} else {
		err = decodeGraph6(b.N, data, kind == '&', add)
	}
	if err != nil {
		return network.EdgeList{}, scan.At(number, err)
	}
	return b.Finish(number)
}

// appendOrder undoes cutOrder.
func appendOrder(line []byte, n int) []byte {
	digits := 1
	switch {
	case n > 258047:
		line, digits = append(line, "~~"...), 6
	case n > 62:
		line, digits = append(line, '~'), 3
	}
	for digit := digits - 1; digit >= 0; digit-- {
		line = append(line, sixBitZero+byte(n>>(6*digit)&63))
	}
	return line
}
