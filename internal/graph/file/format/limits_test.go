package format_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/filetest"
)

// claiming returns an archive whose members each claim a size, and hold these bytes.
func claiming(members int, size uint64, content string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := range members {
		member, _ := archive.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(i, ".npy"), UncompressedSize64: size, CompressedSize64: uint64(len(content))})
		_, _ = member.Write([]byte(content))
	}
	_ = archive.Close()
	return packed.String()
}

func TestNestingAndArchivesAreLimited(t *testing.T) {
	const deep = "limit of 100 levels"
	filetest.Check(t, []filetest.Reading{
		{Name: "one huge member", Text: claiming(1, 1e12, ""), Fault: "limit of 256 MiB"},
		{Name: "members that are huge together", Text: claiming(3, 100<<20, ""), Fault: "limit of 256 MiB"},
		{Name: "sizes that wrap around", Text: claiming(2, 1<<63, ""), Fault: "limit of 256 MiB"},
		{Name: "a member larger than it claims", Text: claiming(1, 10, floats("1, 1", 0)), Fault: "damaged"},
		{Name: "many members", Text: claiming(10_001, 0, ""), Fault: "limit of 10000 members"},
		{Name: "JSON", Text: `{"x":` + strings.Repeat("[", 1000), Fault: deep},
		{Name: "JSON's ids", Text: `{"nodes":[{"id":` + strings.Repeat("[", 1000), Fault: deep},
		{Name: "a long list as an id", Text: `{"nodes":[{"id":[` + strings.Repeat("1,", 1000), Fault: "limit of 1000 bytes"},
		{Name: "NetJSON", Text: strings.Repeat(`{"type":"NetworkCollection","collection":[`, 1000), Fault: deep},
		{Name: "GEXF", Text: "<gexf><graph>" + strings.Repeat("<nodes>", 1000), Fault: deep},
	})
}

func TestSmallFilesOfHugeGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("builds graphs of millions of vertices")
	}
	testkit.UnderMemoryCap(t, 1536<<20, func() {
		const together, graphs, edges = "together the file's graphs", "limit of 100000 graphs", "limit of 10000000 edges"
		var side strings.Builder
		for v := range 500 {
			fmt.Fprint(&side, v, " ")
		}
		filetest.Check(t, []filetest.Reading{
			{Name: "Julia's vertices", Text: strings.Repeat("2000000,0,u,g,2,Int64,simplegraph\n", 1000), Fault: together},
			{Name: "Pajek's vertices", Text: strings.Repeat("*Vertices 2000000\n*Edges\n", 1000), Fault: together},
			{Name: "Julia's graphs", Text: strings.Repeat("1,0,u,g,2,Int64,simplegraph\n", build.MaxGraphs+1), Fault: graphs},
			{Name: "JSON's graphs", Text: strings.Repeat(`{"nodes":[1],"links":[]}`, build.MaxGraphs+1), Fault: graphs},
			{Name: "a tall stack", Text: npy("|b1", "200000, 1, 1", make([]byte, 200000)), Fault: graphs},
			{Name: "a full matrix", Text: npy("|b1", "3200, 3200", bytes.Repeat([]byte{1}, 3200*3200)), Fault: edges},
			{Name: "strict repeats", Text: fmt.Sprintf("strict graph { subgraph s {%s} %s}", &side, strings.Repeat("subgraph s {} -- subgraph s {};", 1000)), Fault: edges},
		})
	})
}
