package file_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/filetest"
	"pushsum/internal/graph/file/scan"
)

// An edge is a limit, with a text of any size on either side of it.
type edge struct {
	name  string
	limit int
	text  func(size int) string
	fault string
	slow  bool // the text at the limit takes too long to read in a test
}

func nested(before, open, inner, closing, after string, outer int) func(int) string {
	return func(depth int) string {
		return before + strings.Repeat(open, depth-outer) + inner + strings.Repeat(closing, depth-outer) + after
	}
}

func repeated(before, part, after string) func(int) string {
	return func(times int) string { return before + strings.Repeat(part, times) + after }
}

func padded(text string) func(int) string {
	return func(size int) string { return text + strings.Repeat(" ", size-len(text)) }
}

// order spells a number of vertices in the longest form that graph6 has.
func order(n int) string {
	text := "~~"
	for shift := 30; shift >= 0; shift -= 6 {
		text += string(rune('?' + n>>shift&63))
	}
	return text
}

const patternBanner = "%%MatrixMarket matrix coordinate pattern symmetric\n"

var limitEdges = []edge{
	{name: "gzip", limit: build.MaxBytes, slow: true, fault: "unpacked, it holds more than the limit of 256 MiB", text: func(size int) string {
		return strings.Repeat(filetest.Gzipped(strings.Repeat(" ", 1<<20)), size>>20) + filetest.Gzipped(strings.Repeat(" ", size%(1<<20)))
	}},
	{name: "DOT bytes", limit: build.MaxDOTBytes, text: padded("graph {a}"), fault: "at most 16 MiB"},
	{name: "sparse6 vertices", limit: build.MaxVertices, fault: "claims 5000001 vertices", text: func(n int) string { return ":" + order(n) }},
	{name: "Matrix Market vertices", limit: build.MaxVertices, fault: "claims 5000001 vertices", text: func(n int) string {
		return fmt.Sprintf("%s%d %d 0\n", patternBanner, n, n)
	}},
	{name: "Matrix Market edges", limit: build.MaxEdges, slow: true, fault: "claims 10000001 edges", text: func(m int) string {
		return fmt.Sprintf("%s9 9 %d\n", patternBanner, m)
	}},
	{name: "edge list vertices", limit: build.MaxVertices, slow: true, fault: "limit of 5000000 vertices", text: func(n int) string {
		text := []byte("0 1\n")
		for v := 1; v+1 < n; v += 2 {
			text = append(strconv.AppendInt(append(strconv.AppendInt(text, int64(v), 10), ' '), int64(v+1), 10), '\n')
		}
		return string(text)
	}},
	{name: "edge list edges", limit: build.MaxEdges, slow: true, text: repeated("", "1 2\n", ""), fault: "line 10000001: the graph has more than the limit of 10000000 edges"},
	{name: "graph6 edges", limit: build.MaxEdges, slow: true, fault: "limit of 10000000 edges", text: func(m int) string {
		const n = 4800
		return order(n) + strings.Repeat("~", m/6+1) + strings.Repeat("?", (n*(n-1)/2+5)/6-m/6-1)
	}},
	{name: "DOT edges", limit: build.MaxEdges, slow: true, fault: "limit of 10000000 edges", text: func(m int) string {
		var side strings.Builder
		for v := 0; v*v < m; v++ {
			fmt.Fprint(&side, v, " ")
		}
		return fmt.Sprintf("graph { {%s} -- {%s} }", &side, &side)
	}},
	{name: "graph6 lines", limit: build.MaxGraphLines, slow: true, text: repeated("", "A_\n", ""), fault: "limit of 20000000 graphs"},
	{name: "GML graphs", limit: build.MaxGraphs, text: repeated("", "graph[node[id 1]]\n", ""), fault: "limit of 100000 graphs"},
	{name: "DOT graphs", limit: build.MaxGraphs, text: repeated("", "graph{a}\n", ""), fault: "limit of 100000 graphs"},
	{name: "GML depth", limit: build.MaxDepth, text: nested("graph[node[id 1]", "a[", "", "]", "]", 1), fault: "limit of 100 levels"},
	{name: "GraphML depth", limit: build.MaxDepth, text: nested("<graphml><graph><node id='a'/>", "<a>", "", "</a>", "</graph></graphml>", 2), fault: "limit of 100 levels"},
	{name: "DOT depth", limit: build.MaxDepth, text: nested("graph ", "{", "a", "}", "", 0), fault: "limit of 100 levels"},
	{name: "DOT chain", limit: build.MaxChain, text: repeated("graph { a", "--b", "}"), fault: "limit of 100000 edges"},
	{name: "XML attributes", limit: build.MaxAttributes, text: repeated("<graphml><graph><node id='a'/><a", " b=''", "/></graph></graphml>"), fault: "limit of 1000000 attributes"},
	{name: "columns", limit: scan.MaxColumns, fault: "limit of 1000 columns", text: func(n int) string { return "from,to" + strings.Repeat(",x", n-2) + "\n1,2" + strings.Repeat(",x", n-2) }},
	{name: "METIS vertices", limit: build.MaxVertices, slow: true, fault: "claims 5000001 vertices", text: func(n int) string {
		return fmt.Sprintf("%d 1\n2\n1\n", n) + strings.Repeat("\n", n-2)
	}},
	{name: "counted vertices", limit: build.MaxVertices, slow: true, fault: "claims 5000001 vertices", text: func(n int) string { return fmt.Sprint(n, "\n1 2\n2 3\n") }},
	{name: "matrix entries", limit: build.MaxEdges, slow: true, fault: "limit of 10000000 edges", text: func(m int) string {
		n := int(math.Sqrt(float64(m))) + 1
		return strings.Repeat(strings.Repeat("1 ", n)+"\n", n)
	}},
	{name: "adjacency list edges", limit: build.MaxEdges, slow: true, fault: "limit of 10000000 edges", text: func(m int) string {
		var text []byte
		for v := range m/1000 + 1 {
			text = fmt.Append(text, v, ":", strings.Repeat(" 1", 1000), "\n")
		}
		return string(text)
	}},
	{name: "name", limit: build.MaxName, text: repeated("1 ", "x", "\n"), fault: "limit of 1000 bytes"},
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("reads files of many megabytes")
	}
	testkit.UnderMemoryCap(t, 1536<<20, func() { tryLimits(t) })
}

func tryLimits(t *testing.T) {
	for _, e := range limitEdges {
		t.Run(e.name, func(t *testing.T) {
			if _, err := filetest.ReadText(e.text(e.limit + 1)); err == nil || !strings.Contains(err.Error(), e.fault) {
				t.Errorf("past the limit, the error is %v, want %q", err, e.fault)
			}
			if e.slow {
				return
			}
			if _, err := filetest.ReadText(e.text(e.limit)); err != nil {
				t.Errorf("at the limit: %v", err)
			}
		})
	}
}

func TestOpenRefusesWhatIsNoSmallFile(t *testing.T) {
	folder := t.TempDir()
	large, pipe := filepath.Join(folder, "large"), filepath.Join(folder, "pipe")
	if err := scan.FirstError(os.WriteFile(large, nil, 0o600), os.Truncate(large, build.MaxBytes+1), syscall.Mkfifo(pipe, 0o600)); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{large: "limit of 256 MiB", pipe: "not an ordinary file", folder: "folder"} {
		if _, err := file.Open(path, build.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", path, err, want)
		}
	}
}
