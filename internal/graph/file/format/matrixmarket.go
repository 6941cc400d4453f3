package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// MatrixMarket is NIST's exchange format for matrices.
var MatrixMarket = build.Format{
	Name: "mtx", Title: "Matrix Market", Extensions: []string{".mtx", ".mm"}, Read: readMatrixMarket,
	Fit: func(source build.Source) build.Fit {
		return build.SignedIf(matrixMarketStart.Matches(source.Comments()))
	},
}

var matrixMarketStart = &scan.Pattern{Source: `(?im)%%MatrixMarket|^\s*%\s*MatrixMarket\s+matrix\s`}

// A matrixReader reads Matrix Market. Entry (i, j) is an arc from i to j.
type matrixReader struct {
	build.Builder
	dense, symmetric bool
	values           int // numbers in an entry besides its place
	size             int // line that gives the size, or 0
	entries, claimed int
	row, column      int // of a dense matrix's next entry
}

func readMatrixMarket(source build.Source) (*build.Graphs, error) {
	text, options := source.Text, source.Options
	m := &matrixReader{Builder: build.Builder{Options: options}}
	var commented scan.Row // a size line that was turned into a comment
	banner, started := 0, false
	for r := range scan.SplitRows(text, scan.Blanks) {
		var err error
		switch {
		case r.Comment && banner == 0 && matrixMarketStart.Matches(r.Text+" "):
			banner, err = r.Line, m.readBanner(r.Text)
		case r.Comment && !started:
			if words := strings.Fields(strings.TrimLeft(r.Text, "% ")); len(words) == 3 && scan.IsDigits(strings.Join(words, "")) {
				commented = scan.Row{Line: r.Line, Cells: words}
			}
		case r.Comment:
		case r.Err != nil || banner == 0:
			err = scan.FirstError(r.Err, errors.New("the Matrix Market banner is incomplete"))
		case !started:
			started, err = true, m.readFirst(r, commented)
		default:
			err = m.readEntry(r)
		}
		if err != nil {
			return nil, scan.At(r.Line, err)
		}
	}
	if !started {
		return nil, scan.ErrorAt(banner, "no size line follows the banner")
	}
	if m.size > 0 && m.entries != m.claimed {
		return nil, scan.ErrorAt(m.size, "the size line promises %d entries, but the file has %d", m.claimed, m.entries)
	}
	m.NumberFromOne(m.N)
	m.AddUpEntries() // (i, j) and (j, i) stay apart, so listing both triangles of a symmetric matrix doubles nothing
	if m.symmetric {
		return m.Graphs(banner)
	}
	list, err := m.FinishMatrix(banner)
	return build.GraphsOf(list), err
}

func (m *matrixReader) readBanner(line string) error {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(line, "% \t")))
	if len(words) < 5 || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" {
		return fmt.Errorf("%s is not a banner such as %q", scan.Quote(line), "%%MatrixMarket matrix coordinate pattern symmetric")
	}
	values, known := map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}[words[3]]
	m.dense, m.values, m.symmetric = words[2] == "array", values, words[4] != "general"
	switch {
	case !known || m.dense && values != 1:
		return fmt.Errorf("the entries of a graph's %s matrix cannot be %s", words[2], scan.Quote(words[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, words[4]):
		return fmt.Errorf("%s is not general, symmetric, skew-symmetric or hermitian", scan.Quote(words[4]))
	case words[4] == "skew-symmetric" && m.dense:
		return errors.New("a skew-symmetric array has negative weights")
	case (values == 2 || words[4] == "skew-symmetric") && !m.Options.Unweighted:
		return build.Ask(fmt.Errorf("a %s %s matrix has entries that cannot be weights", words[3], words[4]), build.Offer("read its pattern", "unweighted"))
	}
	return nil
}

// readFirst reads the size line, or the first entry if the size line is a comment or missing.
func (m *matrixReader) readFirst(r, commented scan.Row) error {
	isSize := len(r.Cells) == 3 && r.Cells[0] == r.Cells[1] && scan.IsDigits(r.Cells[2])
	// An entry can look like a size line only if it is a loop, and then its vertex is seldom the last.
	if commented.Cells != nil && m.values > 0 && isSize && commented.Cells[0] == commented.Cells[1] && r.Cells[0] == "1" {
		isSize = false
	}
	switch {
	case m.dense || isSize || len(r.Cells) != 2+m.values:
		return m.readSize(r)
	case commented.Cells != nil:
		if err := m.readSize(commented); err != nil {
			return scan.At(commented.Line, err)
		}
	case m.values > 0:
		return m.readSize(r)
	default:
		m.Notef("the size line is missing, so the largest index was taken for the number of vertices")
	}
	return m.readEntry(r)
}

func (m *matrixReader) readSize(r scan.Row) error {
	var size [3]int64
	want := 3
	if m.dense {
		want = 2
	}
	for i := range want {
		var err error
		if size[i], err = strconv.ParseInt(r.Cell(i), 10, 64); err != nil || size[i] < 0 || len(r.Cells) != want {
			return fmt.Errorf("%s is not a size line of %d whole numbers", scan.Quote(strings.Join(r.Cells, " ")), want)
		}
	}
	if size[0] != size[1] {
		return fmt.Errorf("the matrix has %d rows and %d columns, but a graph's matrix is square", size[0], size[1])
	}
	if err := build.CheckClaim(size[0], size[2]); err != nil {
		return err
	}
	m.N, m.claimed, m.size = int(size[0]), int(size[2]), r.Line
	if m.dense {
		if m.claimed = m.N * m.N; m.symmetric {
			m.claimed = m.N * (m.N + 1) / 2
		}
	}
	return nil
}

func (m *matrixReader) readEntry(r scan.Row) error {
	if m.entries++; m.size > 0 && m.entries > m.claimed {
		return fmt.Errorf("the file has more than the %d entries that line %d promises", m.claimed, m.size)
	}
	if m.dense {
		return m.readDenseEntry(r)
	}
	if len(r.Cells) != 2+m.values {
		return fmt.Errorf("%s has %s, but the banner calls for %d", scan.Quote(r.Text), printable.Count(len(r.Cells), "number"), 2+m.values)
	}
	last := m.N
	if m.size == 0 {
		last = build.MaxVertices
	}
	var ends [2]int
	for i := range ends {
		index, err := strconv.Atoi(r.Cells[i])
		if err != nil || index < 1 || index > last {
			return fmt.Errorf("%s is not an index from 1 to %d", scan.Quote(r.Cells[i]), last)
		}
		ends[i], m.N = index-1, max(m.N, index)
	}
	weight := build.NoWeight
	if m.values > 0 && !m.Options.Unweighted {
		var err error
		if weight, err = build.ParseWeight(r.Cells[2]); err != nil {
			return err
		}
	}
	return m.Add(ends[0], ends[1], weight, !m.symmetric, r.Line)
}

// readDenseEntry goes down the columns, which start at the diagonal in a symmetric matrix.
func (m *matrixReader) readDenseEntry(r scan.Row) error {
	weight, err := build.ParseWeight(r.Text)
	if err == nil && weight != 0 {
		err = m.Add(m.row, m.column, weight, !m.symmetric, r.Line)
	}
	if m.row++; m.row == m.N {
		if m.row, m.column = 0, m.column+1; m.symmetric {
			m.row = m.column
		}
	}
	return err
}
