package graphfile

import "testing"

func TestMatrixMarket(t *testing.T) {
	const banner = "%%MatrixMarket matrix "
	const pattern, general = banner + "coordinate pattern symmetric\n", banner + "coordinate real general\n"
	checkReadings(t, []reading{
		{name: "symmetric", text: pattern + "% x\n\n3 3 3\n2 1\n3 1\n3 2\n", want: numbers},
		{name: "rows send to columns", text: general + "3 3 3\n1 2 1\n2 3 1\n3 1 1\n", want: ring},
		{name: "general but symmetric", text: general + "3 3 4\n1 2 2\n2 1 2\n2 3 1\n3 2 1\n", want: "1-2*2 2-3*1"},
		{name: "symmetric in pattern only", text: general + "2 2 2\n1 2 2\n2 1 3\n", want: "1>2*2 2>1*3"},
		{name: "vertex without entries", text: pattern + "3 3 1\n2 1\n", want: "1-2 3"},
		{name: "one percent sign", text: pattern[1:] + "3 3 3\n2 1\n3 1\n3 2\n", want: numbers},
		{name: "size in a comment", text: pattern + "%3 3 3\n2 1\n3 1\n3 2\n", want: numbers},
		{name: "size in a comment, with values", text: general + "%3 3 4\n1 1 5\n1 2 1\n2 3 1\n3 1 1\n", want: ring},
		{name: "no size", text: pattern + "2 1\n3 1\n3 2\n", want: numbers, note: "size line is missing"},
		{name: "array", text: banner + "array real general\n3 3\n0\n0\n1\n1\n0\n0\n0\n1\n0\n", want: ring},
		{name: "symmetric array", text: banner + "array real symmetric\n3 3\n0\n.5\n3\n0\n2\n0\n", want: weighted},
		{name: "Laplacian", text: general + "2 2 3\n1 1 1\n1 2 -1\n2 1 -1\n", fault: "line 4: the weight -1 is negative"},
		{name: "Laplacian's pattern", text: general + "2 2 3\n1 1 1\n1 2 -1\n2 1 -1\n", options: "unweighted", want: "1-2"},
		{name: "stored zero", text: general + "3 3 3\n1 2 5\n2 1 5\n1 3 0\n", want: "1-2 3", note: "weight 0"},
		{name: "cut short", text: pattern + "3 3 3\n2 1\n", fault: "line 2: the size line promises 3 entries, but the file has 1"},
		{name: "too long", text: pattern + "3 3 1\n2 1\n3 1\n", fault: "line 4"},
		{name: "index 0", text: pattern + "3 3 1\n1 0\n", fault: "line 3: \"0\" is not an index from 1 to 3"},
		{name: "not square", text: pattern + "3 4 1\n1 2\n", fault: "square"},
		{name: "complex", text: banner + "coordinate complex general\n2 2 1\n1 2 1 1\n", fault: "line 1"},
		{name: "broken banner", text: "%%MatrixMarket\n2 2 1\n1 2\n", fault: "is not a banner"},
		{name: "a billion vertices", text: pattern + "1000000000 1000000000 1\n2 1\n", fault: "claims 1000000000 vertices"},
	})
}
