package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/file/filetest"
	"pushsum/internal/graph/file/table"
	"pushsum/internal/graph/network"
)

func TestSeparators(t *testing.T) {
	filetest.Check(t, []filetest.Reading{
		{Name: "spaces", Text: "  1   2\n2 3 \n\n3 1", Want: filetest.Numbers},
		{Name: "tabs and spaces", Text: "1\t2\n2 3\n3\t1\n", Want: filetest.Numbers},
		{Name: "aligned tabs", Text: "Ann\t\tBob\nBob\t\tCy\nCy\t\tAnn\n", Want: filetest.Names},
		{Name: "tab before the weight only", Text: "1 2\t0.5\n2 3\t2\n3 1\t3\n", Want: filetest.Weighted},
		{Name: "comma and tab", Text: "1,\t2\n2,\t3\n3,\t1\n", Want: filetest.Numbers},
		{Name: "bars", Text: "Ann|Bob\nBob|Cy\nCy|Ann\n", Want: filetest.Names},
		{Name: "Excel's sep line", Text: "sep=;\n1;2\n2;3\n3;1\n;\n", Want: filetest.Numbers},
		{Name: "semicolons and decimal commas", Text: "1;2;0,5\n2;3;2,0\n3;1;3,0\n", Want: filetest.Weighted},
		{Name: "spaces and decimal commas", Text: "1 2 0,5\n2 3 2,0\n3 1 3\n", Want: filetest.Weighted},
		{Name: "quoted decimal commas", Text: "1,2,\"0,5\"\n2,3,2\n3,1,3\n", Want: filetest.Weighted},
		{Name: "names with spaces", Text: "New York\tSan Jose\nSan Jose\tEl Paso\n", Want: "El Paso-San Jose New York-San Jose"},
		{Name: "names with commas", Text: "Doe, J;Roe, R\nRoe, R;Poe, E\n", Want: "Doe, J-Roe, R Poe, E-Roe, R"},
		{Name: "quotes", Text: "\"a \"\"b\"\"\", \"c,d\"\n\"c,d\",e\n", Want: `a "b"-c,d c,d-e`},
		{Name: "a remark over two lines", Text: "from,to,remark\n1,2,\"x\ny\"\n2,3,\n,,seen\n3,1,z\n", Want: filetest.Numbers},
		{Name: "no-break spaces", Text: "1\u00a02\n2 3\n3 1\n", Want: filetest.Numbers},
		{Name: "tuples", Text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", Want: "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
		{Name: "open quote", Text: "a,b\nb,c\n\"c,a\n", Fault: "line 3: the quotation mark"},
		{Name: "one column", Text: "Alice\nRobert\n", Fault: "line 1: \"Alice\" is not an edge"},
		{Name: "short row", Text: "1 2\n2 3\n3\n3 1\n", Fault: "line 3: \"3\" has 1 column where the table has 2"},
		{Name: "long row", Text: "from,to,weight\n1,2,1,5\n2,3,2,5\n", Fault: "line 2"},
		{Name: "long row with a decimal comma", Text: "a b 1,5\nb c d 2,5\nc e f 1,5\nc a 2,5\n", Fault: "line 2"},
		{Name: "arrows", Text: "1 -> 2\n2 -> 3\n", Fault: `"->" is not a vertex`},
		{Name: "closing semicolons", Text: "1 2;\n2 3;\n", Fault: `"2;" is not a vertex`},
	})
}

func TestTitlesAndHeaders(t *testing.T) {
	filetest.Check(t, []filetest.Reading{
		{Name: "known words", Text: "Source,Target\nAnn,Bob\nBob,Cy\nCy,Ann\n", Want: filetest.Names},
		{Name: "reversed columns", Text: "weight,to,from\n0.5,2,1\n2,3,2\n3,1,3\n", Options: "directed", Want: "1>2*0.5 2>3*2 3>1*3"},
		{Name: "unknown words over numbers", Text: "x y\n1 2\n2 3\n3 1\n", Want: filetest.Numbers, Note: "took line 1 for a header"},
		{Name: "unknown words over weights", Text: "Ki;Kinek;Mennyi\na;b;1\nb;c;2\n", Want: "a-b*1 b-c*2", Note: "column 3"},
		{Name: "a bad first edge under them", Text: "who,whom,much\n7,8,NaN\n1,2,1\n2,3,2\n", Fault: `line 2: the weight "NaN"`},
		{Name: "numbered words", Text: "Sensor A,Sensor B\nAnn,Bob\nBob,Cy\nCy,Ann\n", Want: filetest.Names},
		{Name: "general nouns", Text: "Person,Friend\nAnn,Bob\nBob,Cy\nCy,Ann\n", Want: filetest.Names, Note: "header"},
		{Name: "unknown words over names", Text: "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n", Fault: "line 1: \"Wer,Wen\" is either a header or an edge"},
		{Name: "told it is a header", Text: "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n", Options: "header", Want: filetest.Names},
		{Name: "told it is an edge", Text: "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n", Options: "noheader", Want: filetest.Names + " Wen-Wer"},
		{Name: "vertices u and v", Text: "u v\nv w\nw u\n", Want: "u-v u-w v-w"},
		{Name: "vertices node1 and node2", Text: "node1 node2\nnode3 node4\nnode4 node5\n", Want: "node1-node2 node3-node4 node4-node5"},
		{Name: "a named hub", Text: "hub 1\nhub 2\n1 2\n", Want: "1-2 1-hub 2-hub", Note: `"hub" on line 1`},
		{Name: "title or leaf", Text: "Network 1\n1 2\n2 3\n", Fault: "line 1: \"Network\" is the only vertex"},
		{Name: "told it is a leaf", Text: "leaf 1\n1 2\n2 3\n", Options: "noheader", Want: "1-2 1-leaf 2-3"},
		{Name: "a total", Text: "1 2\n2 3\n3 1\nTotal 3\n", Fault: "line 4"},
		{Name: "headings with spaces", Text: "Node 1  Node 2\n1 2\n2 3\n3 1\n", Want: filetest.Numbers, Note: "skipped line 1"},
		{Name: "a vertex called source", Text: "source,target\nsource,a\na,target\n", Want: "a-source a-target", Note: "header"},
		{Name: "header or edge", Text: "start end\nstart a\na end\n", Fault: "line 1"},
		{Name: "title with an id", Text: "Links of 3 members\n1 2\n2 3\n3 1\n", Want: filetest.Numbers, Note: "skipped line 1 as a title"},
		{Name: "title with header words", Text: "Links from here to there\n1 2\n2 3\n3 1\n", Want: filetest.Numbers},
		{Name: "title and blank row", Text: "Hall B\n\nAnn Bob\nBob Cy\nCy Ann\n", Want: filetest.Names},
		{Name: "export details", Text: "Report\nMade:,2024-05-01\nRows:,3\n\nfrom,to\n1,2\n2,3\n3,1\n", Want: filetest.Numbers},
		{Name: "joined files", Text: "from,to\n1,2\n\ufefffrom,to\n2,3\n3,1\n", Want: filetest.Numbers},
		{Name: "pandas index", Text: ",source,target,weight\n0,1,2,0.5\n1,2,3,2\n2,3,1,3\n", Want: filetest.Weighted},
		{Name: "pandas without names", Text: ",0,1\n0,1,2\n1,2,3\n2,3,1\n", Fault: "line 1"},
		{Name: "R's write.csv", Text: "\"\",\"V1\",\"V2\"\n\"1\",2,1\n\"2\",2,3\n\"3\",3,1\n", Want: filetest.Numbers},
		{Name: "R's write.table", Text: "\"from\" \"to\"\n\"1\" 2 1\n\"2\" 2 3\n\"3\" 3 1\n", Want: filetest.Numbers},
		{Name: "counts", Text: "3 5\n1 2\n2 3\n3 1\n1 3\n2 1\n", Want: filetest.Numbers, Note: "numbers of vertices and edges"},
		{Name: "three counts", Text: "3 3 3\n1 2\n2 3\n3 1\n", Want: filetest.Numbers},
		{Name: "counts or edge", Text: "4 3\n0 1\n1 2\n2 3\n", Fault: "either an edge or the numbers"},
		{Name: "header alone", Text: "source,target\n", Fault: "no edges"},
		{Name: "one end's column lost", Text: "target,weight\na,1\nb,2\n", Fault: "does not name both ends"},
	})
}

func TestColumns(t *testing.T) {
	const wide = "1 2 0.5 90\n2 3 2 91\n3 1 3 92\n"
	const gephi = "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Directed,0,,,0.5\n2,3,Directed,1,,,2\n3,1,Directed,2,,,3\n"
	filetest.Check(t, []filetest.Reading{
		{Name: "four without a header", Text: wide, Fault: "there are 4 columns"},
		{Name: "weight by number", Text: wide, Options: "weight:3", Want: filetest.Weighted},
		{Name: "no weights", Text: wide, Options: "unweighted", Want: filetest.Numbers},
		{Name: "ends by name", Text: "k,p,q\n7,1,2\n8,2,3\n9,3,1\n", Options: "from:p to:q directed", Want: filetest.Ring},
		{Name: "no such column", Text: "from,to\n1,2\n", Options: "weight:cost", Fault: "weight:cost names no column"},
		{Name: "unknown numbers", Text: "from,to,km\n1,2,0.5\n2,3,2\n3,1,3\n", Fault: "option weight:km"},
		{Name: "weight by name", Text: "from,to,km\n1,2,0.5\n2,3,2\n3,1,3\n", Options: "weight:km", Want: filetest.Weighted},
		{Name: "years", Text: "from,to,year\n1,2,2001\n2,3,2002\n3,1,2003\n", Want: filetest.Numbers},
		{Name: "weight in a phrase", Text: "from,to,link weight\n1,2,0.5\n2,3,2\n3,1,3\n", Want: filetest.Weighted},
		{Name: "header in a comment", Text: "# src dst time\n1 2 5\n2 3 6\n3 1 7\n", Want: filetest.Numbers},
		{Name: "Gephi", Text: gephi, Want: filetest.Weighted, Note: "marks them as directed"},
		{Name: "KONECT", Text: "% sym positive\n% 3 3 3\n" + wide, Want: filetest.Weighted},
		{Name: "KONECT's two sides", Text: "% bip unweighted\n1 1\n2 1\n", Want: "left 1-right 1 left 2-right 1", Note: "bip"},
		{Name: "NetworkX", Text: "1 2 {'weight': 0.5, 'c': 'a, b'}\n2 3 {'weight': np.float64(2.0)}\n3 1 {'c': 1, 'weight': 3}\n", Want: filetest.Weighted},
		{Name: "NetworkX in part", Text: "1 2 {'weight': 2}\n2 3 {}\n", Want: "1-2*2 2-3*1", Note: "gave weight 1 to 1 edge"},
	})
}

func TestCommentsAndDirections(t *testing.T) {
	const edges = "1 2\n2 3\n3 1\n"
	filetest.Check(t, []filetest.Reading{
		{Name: "directed", Text: "# a ring\n%DIRECTED\n" + edges, Want: filetest.Ring},
		{Name: "SNAP", Text: "# Directed graph (each unordered pair of nodes is saved once): x\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n", Want: filetest.Ring},
		{Name: "saved by a spreadsheet", Text: "\"# directed, hall B\",\nfrom,to\n1,2\n2,3\n3,1\n", Want: filetest.Ring},
		{Name: "undirected", Text: "# undirected\n" + edges, Want: filetest.Numbers},
		{Name: "the word later", Text: "# not directed\n" + edges + "# directed\n", Want: filetest.Numbers},
		{Name: "a longer word", Text: "# directedness unknown\n" + edges, Want: filetest.Numbers},
		{Name: "denied", Text: "# directed: false\n" + edges, Want: filetest.Numbers},
		{Name: "the caller says directed", Text: edges, Options: "directed", Want: filetest.Ring},
		{Name: "the caller says undirected", Text: "# directed\n" + edges, Options: "undirected", Want: filetest.Numbers},
		{Name: "after the edge", Text: "1 2 # first\n2 3\n// x\n3 1\n", Want: filetest.Numbers},
		{Name: "after the edge, with commas", Text: "1,2 # first\n2,3\n3,1\n", Want: filetest.Numbers},
		{Name: "an edge commented out", Text: "1 2\n#7 8\n2 3\n3 1\n", Want: filetest.Numbers, Note: "line 2"},
		{Name: "hashtags", Text: "a,#b\n#b,c\nc,a\n", Fault: "line 2: \"#b,c\" is either a comment or an edge"},
		{Name: "numbered names", Text: "Room #1,Room #2\nRoom #2,Room #3\n", Want: "Room #1-Room #2 Room #2-Room #3"},
	})
}

func TestWeights(t *testing.T) {
	filetest.Check(t, []filetest.Reading{
		{Name: "equal", Text: "1 2 7\n2 3 7\n3 1 7\n", Want: filetest.Numbers},
		{Name: "repeats that agree", Text: "1 2 2\n2 1 2\n2 3 1\n", Want: "1-2*2 2-3*1", Note: "merged 1 repeated edge"},
		{Name: "repeats that differ", Text: "1 2 2\n2 3 1\n1 2 5\n", Fault: "line 3: the edge from \"1\" to \"2\" has weight 5 here but 2 at line 1"},
		{Name: "directions that differ", Text: "1 2 2\n2 1 5\n", Fault: "option directed"},
		{Name: "directions kept", Text: "1 2 2\n2 1 5\n", Options: "directed", Want: "1>2*2 2>1*5"},
		{Name: "summed", Text: "1 2 2\n2 3 1\n2 1 5\n", Options: "sum", Want: "1-2*7 2-3*1", Note: "added up"},
		{Name: "counted", Text: "1 2\n2 3\n1 2\n", Options: "sum", Want: "1-2*2 2-3*1"},
		{Name: "zero", Text: "1 2 1\n2 3 0\n", Want: "1-2 3", Note: "dropped 1 edge of weight 0"},
		{Name: "zero against positive", Text: "1 2 1\n2 3 1\n2 1 0\n", Fault: "line 3"},
		{Name: "loop", Text: "1 2 1\n2 2 9\n", Want: "1-2", Note: "dropped 1 loop"},
		{Name: "negative", Text: "1 2 1\n2 3 -1\n", Fault: "line 2: the weight -1 is negative"},
		{Name: "not a number", Text: "1 2 1\n2 3 NaN\n", Fault: "line 2: the weight \"NaN\""},
		{Name: "too large", Text: "1 2 1\n2 3 1e200\n", Fault: "line 2"},
		{Name: "too small to hold", Text: "1 2 1\n2 3 1e-400\n", Fault: "line 2"},
		{Name: "missing", Text: "1,2,1\n2,3,\n3,1,2\n", Fault: "line 2: the weight is missing"},
		{Name: "two marks", Text: "1;2;1,5\n2;3;1.250\n", Fault: "different decimal marks"},
		{Name: "thousands or decimals", Text: "1\t2\t950\n2\t3\t1,250\n", Fault: "line 2: the mark"},
	})
}

func TestNames(t *testing.T) {
	filetest.Check(t, []filetest.Reading{
		{Name: "ids as floats", Text: "1.000e+00 2\n2.0 3\n3 1\n", Want: filetest.Numbers},
		{Name: "leading zeros", Text: "01 02\n02 03\n", Want: "01-02 02-03"},
		{Name: "one id or two", Text: "01 2\n2 1\n", Fault: "may be one vertex or two"},
		{Name: "accents stored apart", Text: "Pe\u0301cs a\nPécs b\n", Want: "Pécs-a Pécs-b"},
		{Name: "lookalikes", Text: "Ann Bob\nBOB Ann\n", Want: "Ann-BOB Ann-Bob", Note: "look alike"},
		{Name: "Namibia", Text: "NA ZA\nZA BW\n", Want: "BW-ZA NA-ZA"},
		{Name: "missing value", Text: "1 2\n2 NA\n", Fault: "line 2: \"NA\" stands for a missing value"},
		{Name: "spreadsheet error", Text: "a,b\n#N/A,b\nb,c\n", Fault: "line 2"},
		{Name: "guarded formula", Text: "'=A1,b\nb,'tis\n", Want: "'tis-b =A1-b"},
	})
}

func TestVertexOrder(t *testing.T) {
	for text, want := range map[string][]string{
		"10 9\n9 200\n": {"9", "10", "200"},
		"z a\na m\n":    {"z", "a", "m"},
		"2 0\n0 1\n":    nil,
	} {
		g, err := filetest.ReadText(text)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(g.Names(), want) {
			t.Errorf("%q has the names %q, want %q", text, g.Names(), want)
		}
	}
}

// However a connected graph is laid out, the rules for titles and headers must not eat or add an edge.
func TestLayoutsReadAsTheCleanFile(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		n, prefix := rapid.IntRange(3, 12).Draw(t, "n"), rapid.SampledFrom([]string{"", "v", "node", "Győr"}).Draw(t, "prefix")
		separator := rapid.SampledFrom([]string{" ", "\t", ",", ";", ", ", "|"}).Draw(t, "separator")
		weighted, first := rapid.Bool().Draw(t, "weighted"), rapid.IntRange(0, 1).Draw(t, "first id")
		list := network.EdgeList{Spec: "clean", N: n}
		for v := range n {
			list.Names = append(list.Names, fmt.Sprint(prefix, first+v))
		}
		var rows []string
		for v := range n {
			e := network.Edge{From: v, To: (v + 1) % n}
			cells := []string{list.Names[e.From], list.Names[e.To]}
			if weighted {
				e.Weight = float64(rapid.IntRange(1, 9).Draw(t, "halves")) / 2
				if cells = append(cells, fmt.Sprint(e.Weight)); separator == ";" {
					cells[2] = strings.Replace(cells[2], ".", ",", 1)
				}
			}
			list.Edges, rows = append(list.Edges, e), append(rows, strings.Join(cells, separator))
		}
		rows = rapid.Permutation(rows).Draw(t, "rows")
		if header := strings.Fields(rapid.SampledFrom([]string{"", "Source Target Weight", "u v w"}).Draw(t, "header")); len(header) > 0 {
			if !weighted {
				header = header[:2]
			}
			rows = slices.Insert(rows, 0, strings.Join(header, separator))
		}
		title := rapid.SampledFrom([]string{"", "# a comment, with 2 parts\n", "Links measured in hall B\n\n"}).Draw(t, "title")
		text := title + strings.Join(rows, rapid.SampledFrom([]string{"\n", "\r\n", "\n\n"}).Draw(t, "line end"))
		clean, _ := network.FromEdges(list)
		if g, err := filetest.ReadText(text); err != nil {
			t.Fatalf("%q: %v", text, err)
		} else if filetest.Draw(g) != filetest.Draw(clean) {
			t.Fatalf("%q is read as %s", text, filetest.Draw(g))
		}
	})
}

func FuzzEdgeList(f *testing.F) {
	filetest.Fuzz(f, &table.EdgeList, "# directed\n1 2 0.5\n2 3 1\n", "Title\n\nSource;Target;Weight\na;\"b;c\";1,5\n", "3 3\n1 2\n2 3\n3 1\n",
		"(0, 1) (1, 1) {'weight': 2}\n", ",a,b\n0,x,y\n1,y,'=z\n", "% bip positive\n1 1 2 3\n", "sep=|\nnode1|node2\n1.0|01\n", "0 1 1\n1 0 1\n1 1 0\n")
}
