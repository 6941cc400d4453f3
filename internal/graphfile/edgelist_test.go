package graphfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/network"
	"pushsum/internal/testkit"
)

func TestSeparators(t *testing.T) {
	checkReadings(t, []reading{
		{name: "spaces", text: "  1   2\n2 3 \n\n3 1", want: numbers},
		{name: "tabs and spaces", text: "1\t2\n2 3\n3\t1\n", want: numbers},
		{name: "aligned tabs", text: "Ann\t\tBob\nBob\t\tCy\nCy\t\tAnn\n", want: names},
		{name: "tab before the weight only", text: "1 2\t0.5\n2 3\t2\n3 1\t3\n", want: weighted},
		{name: "comma and tab", text: "1,\t2\n2,\t3\n3,\t1\n", want: numbers},
		{name: "bars", text: "Ann|Bob\nBob|Cy\nCy|Ann\n", want: names},
		{name: "Excel's sep line", text: "sep=;\n1;2\n2;3\n3;1\n;\n", want: numbers},
		{name: "semicolons and decimal commas", text: "1;2;0,5\n2;3;2,0\n3;1;3,0\n", want: weighted},
		{name: "spaces and decimal commas", text: "1 2 0,5\n2 3 2,0\n3 1 3\n", want: weighted},
		{name: "quoted decimal commas", text: "1,2,\"0,5\"\n2,3,2\n3,1,3\n", want: weighted},
		{name: "names with spaces", text: "New York\tSan Jose\nSan Jose\tEl Paso\n", want: "El Paso-San Jose New York-San Jose"},
		{name: "names with commas", text: "Doe, J;Roe, R\nRoe, R;Poe, E\n", want: "Doe, J-Roe, R Poe, E-Roe, R"},
		{name: "quotes", text: "\"a \"\"b\"\"\", \"c,d\"\n\"c,d\",e\n", want: `a "b"-c,d c,d-e`},
		{name: "a remark over two lines", text: "from,to,remark\n1,2,\"x\ny\"\n2,3,\n,,seen\n3,1,z\n", want: numbers},
		{name: "no-break spaces", text: "1\u00a02\n2 3\n3 1\n", want: numbers},
		{name: "tuples", text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", want: "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
		{name: "open quote", text: "a,b\nb,c\n\"c,a\n", fault: "line 3: the quotation mark"},
		{name: "one column", text: "Alice\nRobert\n", fault: "line 1: \"Alice\" is not an edge"},
		{name: "short row", text: "1 2\n2 3\n3\n3 1\n", fault: "line 3: \"3\" has 1 column where the table has 2"},
		{name: "long row", text: "from,to,weight\n1,2,1,5\n2,3,2,5\n", fault: "line 2"},
		{name: "long row with a decimal comma", text: "a b 1,5\nb c d 2,5\nc e f 1,5\nc a 2,5\n", fault: "line 2"},
		{name: "arrows", text: "1 -> 2\n2 -> 3\n", fault: `"->" is not a vertex`},
		{name: "closing semicolons", text: "1 2;\n2 3;\n", fault: `"2;" is not a vertex`},
		{name: "adjacency list", text: "1: 2 3\n2: 1 3\n", fault: `"1:" is not a vertex`},
	})
}

func TestTitlesAndHeaders(t *testing.T) {
	checkReadings(t, []reading{
		{name: "known words", text: "Source,Target\nAnn,Bob\nBob,Cy\nCy,Ann\n", want: names},
		{name: "reversed columns", text: "weight,to,from\n0.5,2,1\n2,3,2\n3,1,3\n", options: "directed", want: "1>2*0.5 2>3*2 3>1*3"},
		{name: "unknown words over numbers", text: "x y\n1 2\n2 3\n3 1\n", want: numbers, note: "took line 1 for a header"},
		{name: "unknown words over weights", text: "Ki;Kinek;Mennyi\na;b;1\nb;c;2\n", want: "a-b*1 b-c*2", note: "column 3"},
		{name: "numbered words", text: "Sensor A,Sensor B\nAnn,Bob\nBob,Cy\nCy,Ann\n", want: names},
		{name: "general nouns", text: "Person,Friend\nAnn,Bob\nBob,Cy\nCy,Ann\n", want: names, note: "header"},
		{name: "unknown words over names", text: "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n", fault: "line 1: \"Wer,Wen\" is either a header or an edge"},
		{name: "told it is a header", text: "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n", options: "header", want: names},
		{name: "told it is an edge", text: "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n", options: "noheader", want: names + " Wen-Wer"},
		{name: "vertices u and v", text: "u v\nv w\nw u\n", want: "u-v u-w v-w"},
		{name: "vertices node1 and node2", text: "node1 node2\nnode3 node4\nnode4 node5\n", want: "node1-node2 node3-node4 node4-node5"},
		{name: "a named hub", text: "hub 1\nhub 2\n1 2\n", want: "1-2 1-hub 2-hub", note: `"hub" on line 1`},
		{name: "title or leaf", text: "Network 1\n1 2\n2 3\n", fault: "line 1: \"Network\" is the only vertex"},
		{name: "told it is a leaf", text: "leaf 1\n1 2\n2 3\n", options: "noheader", want: "1-2 1-leaf 2-3"},
		{name: "a total", text: "1 2\n2 3\n3 1\nTotal 3\n", fault: "line 4"},
		{name: "headings with spaces", text: "Node 1  Node 2\n1 2\n2 3\n3 1\n", want: numbers, note: "skipped line 1"},
		{name: "matrix with loops", text: "1 1 0\n1 1 1\n0 1 1\n", fault: "adjacency matrix"},
		{name: "a vertex called source", text: "source,target\nsource,a\na,target\n", want: "a-source a-target", note: "header"},
		{name: "header or edge", text: "start end\nstart a\na end\n", fault: "line 1"},
		{name: "title with an id", text: "Links of 3 members\n1 2\n2 3\n3 1\n", want: numbers, note: "skipped line 1 as a title"},
		{name: "title with header words", text: "Links from here to there\n1 2\n2 3\n3 1\n", want: numbers},
		{name: "title and blank row", text: "Hall B\n\nAnn Bob\nBob Cy\nCy Ann\n", want: names},
		{name: "export details", text: "Report\nMade:,2024-05-01\nRows:,3\n\nfrom,to\n1,2\n2,3\n3,1\n", want: numbers},
		{name: "joined files", text: "from,to\n1,2\n\ufefffrom,to\n2,3\n3,1\n", want: numbers},
		{name: "pandas index", text: ",source,target,weight\n0,1,2,0.5\n1,2,3,2\n2,3,1,3\n", want: weighted},
		{name: "pandas without names", text: ",0,1\n0,1,2\n1,2,3\n2,3,1\n", fault: "line 1"},
		{name: "R's write.csv", text: "\"\",\"V1\",\"V2\"\n\"1\",2,1\n\"2\",2,3\n\"3\",3,1\n", want: numbers},
		{name: "R's write.table", text: "\"from\" \"to\"\n\"1\" 2 1\n\"2\" 2 3\n\"3\" 3 1\n", want: numbers},
		{name: "counts", text: "3 5\n1 2\n2 3\n3 1\n1 3\n2 1\n", want: numbers, note: "numbers of vertices and edges"},
		{name: "three counts", text: "3 3 3\n1 2\n2 3\n3 1\n", want: numbers},
		{name: "counts or edge", text: "4 3\n0 1\n1 2\n2 3\n", fault: "either an edge or the numbers"},
		{name: "header alone", text: "source,target\n", fault: "no edges"},
		{name: "one end's column lost", text: "target,weight\na,1\nb,2\n", fault: "does not name both ends"},
		{name: "matrix", text: "0 1 1\n1 0 1\n1 1 0\n", fault: "adjacency matrix"},
		{name: "labelled matrix", text: ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", fault: "adjacency matrix"},
	})
}

func TestColumns(t *testing.T) {
	const wide = "1 2 0.5 90\n2 3 2 91\n3 1 3 92\n"
	const gephi = "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Directed,0,,,0.5\n2,3,Directed,1,,,2\n3,1,Directed,2,,,3\n"
	checkReadings(t, []reading{
		{name: "four without a header", text: wide, fault: "there are 4 columns"},
		{name: "weight by number", text: wide, options: "weight:3", want: weighted},
		{name: "no weights", text: wide, options: "unweighted", want: numbers},
		{name: "ends by name", text: "k,p,q\n7,1,2\n8,2,3\n9,3,1\n", options: "from:p to:q directed", want: ring},
		{name: "no such column", text: "from,to\n1,2\n", options: "weight:cost", fault: "weight:cost names no column"},
		{name: "unknown numbers", text: "from,to,km\n1,2,0.5\n2,3,2\n3,1,3\n", fault: "option weight:km"},
		{name: "weight by name", text: "from,to,km\n1,2,0.5\n2,3,2\n3,1,3\n", options: "weight:km", want: weighted},
		{name: "years", text: "from,to,year\n1,2,2001\n2,3,2002\n3,1,2003\n", want: numbers},
		{name: "weight in a phrase", text: "from,to,link weight\n1,2,0.5\n2,3,2\n3,1,3\n", want: weighted},
		{name: "header in a comment", text: "# src dst time\n1 2 5\n2 3 6\n3 1 7\n", want: numbers},
		{name: "Gephi", text: gephi, want: weighted, note: "marks them as directed"},
		{name: "KONECT", text: "% sym positive\n% 3 3 3\n" + wide, want: weighted},
		{name: "KONECT's two sides", text: "% bip unweighted\n1 1\n2 1\n", want: "left 1-right 1 left 2-right 1", note: "bip"},
		{name: "NetworkX", text: "1 2 {'weight': 0.5, 'c': 'a, b'}\n2 3 {'weight': np.float64(2.0)}\n3 1 {'c': 1, 'weight': 3}\n", want: weighted},
		{name: "NetworkX in part", text: "1 2 {'weight': 2}\n2 3 {}\n", want: "1-2*2 2-3*1", note: "gave weight 1 to 1 edge"},
	})
}

func TestCommentsAndDirections(t *testing.T) {
	const edges = "1 2\n2 3\n3 1\n"
	checkReadings(t, []reading{
		{name: "directed", text: "# a ring\n%DIRECTED\n" + edges, want: ring},
		{name: "SNAP", text: "# Directed graph (each unordered pair of nodes is saved once): x\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n", want: ring},
		{name: "saved by a spreadsheet", text: "\"# directed, hall B\",\nfrom,to\n1,2\n2,3\n3,1\n", want: ring},
		{name: "undirected", text: "# undirected\n" + edges, want: numbers},
		{name: "the word later", text: "# not directed\n" + edges + "# directed\n", want: numbers},
		{name: "a longer word", text: "# directedness unknown\n" + edges, want: numbers},
		{name: "denied", text: "# directed: false\n" + edges, want: numbers},
		{name: "the caller says directed", text: edges, options: "directed", want: ring},
		{name: "the caller says undirected", text: "# directed\n" + edges, options: "undirected", want: numbers},
		{name: "after the edge", text: "1 2 # first\n2 3\n// x\n3 1\n", want: numbers},
		{name: "after the edge, with commas", text: "1,2 # first\n2,3\n3,1\n", want: numbers},
		{name: "an edge commented out", text: "1 2\n#7 8\n2 3\n3 1\n", want: numbers, note: "line 2"},
		{name: "hashtags", text: "a,#b\n#b,c\nc,a\n", fault: "line 2: \"#b,c\" is either a comment or an edge"},
		{name: "numbered names", text: "Room #1,Room #2\nRoom #2,Room #3\n", want: "Room #1-Room #2 Room #2-Room #3"},
	})
}

func TestWeights(t *testing.T) {
	checkReadings(t, []reading{
		{name: "equal", text: "1 2 7\n2 3 7\n3 1 7\n", want: numbers},
		{name: "repeats that agree", text: "1 2 2\n2 1 2\n2 3 1\n", want: "1-2*2 2-3*1", note: "merged 1 repeated edge"},
		{name: "repeats that differ", text: "1 2 2\n2 3 1\n1 2 5\n", fault: "line 3: the edge from \"1\" to \"2\" has weight 5 here but 2 at line 1"},
		{name: "directions that differ", text: "1 2 2\n2 1 5\n", fault: "option directed"},
		{name: "directions kept", text: "1 2 2\n2 1 5\n", options: "directed", want: "1>2*2 2>1*5"},
		{name: "summed", text: "1 2 2\n2 3 1\n2 1 5\n", options: "sum", want: "1-2*7 2-3*1", note: "added up"},
		{name: "counted", text: "1 2\n2 3\n1 2\n", options: "sum", want: "1-2*2 2-3*1"},
		{name: "zero", text: "1 2 1\n2 3 0\n", want: "1-2 3", note: "dropped 1 edge of weight 0"},
		{name: "zero against positive", text: "1 2 1\n2 3 1\n2 1 0\n", fault: "line 3"},
		{name: "loop", text: "1 2 1\n2 2 9\n", want: "1-2", note: "dropped 1 loop"},
		{name: "negative", text: "1 2 1\n2 3 -1\n", fault: "line 2: the weight -1 is negative"},
		{name: "not a number", text: "1 2 1\n2 3 NaN\n", fault: "line 2: the weight \"NaN\""},
		{name: "too large", text: "1 2 1\n2 3 1e200\n", fault: "line 2"},
		{name: "too small to hold", text: "1 2 1\n2 3 1e-400\n", fault: "line 2"},
		{name: "missing", text: "1,2,1\n2,3,\n3,1,2\n", fault: "line 2: the weight is missing"},
		{name: "two marks", text: "1;2;1,5\n2;3;1.250\n", fault: "different decimal marks"},
		{name: "thousands or decimals", text: "1\t2\t950\n2\t3\t1,250\n", fault: "line 2: the mark"},
	})
}

func TestNames(t *testing.T) {
	checkReadings(t, []reading{
		{name: "ids as floats", text: "1.000e+00 2\n2.0 3\n3 1\n", want: numbers},
		{name: "leading zeros", text: "01 02\n02 03\n", want: "01-02 02-03"},
		{name: "one id or two", text: "01 2\n2 1\n", fault: "may be one vertex or two"},
		{name: "accents stored apart", text: "Pe\u0301cs a\nPécs b\n", want: "Pécs-a Pécs-b"},
		{name: "lookalikes", text: "Ann Bob\nBOB Ann\n", want: "Ann-BOB Ann-Bob", note: "look alike"},
		{name: "Namibia", text: "NA ZA\nZA BW\n", want: "BW-ZA NA-ZA"},
		{name: "missing value", text: "1 2\n2 NA\n", fault: "line 2: \"NA\" stands for a missing value"},
		{name: "spreadsheet error", text: "a,b\n#N/A,b\nb,c\n", fault: "line 2"},
		{name: "guarded formula", text: "'=A1,b\nb,'tis\n", want: "'tis-b =A1-b"},
	})
}

func TestVertexOrder(t *testing.T) {
	for text, want := range map[string][]string{
		"10 9\n9 200\n": {"9", "10", "200"},
		"z a\na m\n":    {"z", "a", "m"},
		"2 0\n0 1\n":    nil,
	} {
		g, err := readText(text)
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
		if g, err := readText(text); err != nil {
			t.Fatalf("%q: %v", text, err)
		} else if draw(g) != draw(clean) {
			t.Fatalf("%q is read as %s", text, draw(g))
		}
	})
}
