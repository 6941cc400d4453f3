package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A matrixReader reads Matrix Market. Entry (i, j) is an arc from i to j.
type matrixReader struct {
	builder
	dense, symmetric bool
	values           int // numbers in an entry besides its place
	size             int // line that gives the size, or 0
	entries, claimed int
	row, column      int // of a dense matrix's next entry
}

func readMatrixMarket(text string, options Options) (*File, error) {
	m := &matrixReader{builder: builder{options: options}}
	var commented row // a size line that was turned into a comment
	banner, started := 0, false
	for r := range splitRows(text, blanks) {
		var err error
		switch {
		case r.comment && banner == 0 && matrixMarketStart.matches(r.text+" "):
			banner, err = r.line, m.readBanner(r.text)
		case r.comment && !started:
			if words := strings.Fields(strings.TrimLeft(r.text, "% ")); len(words) == 3 && isDigits(strings.Join(words, "")) {
				commented = row{line: r.line, cells: words}
			}
		case r.comment:
		case r.err != nil || banner == 0:
			err = firstError(r.err, errors.New("the Matrix Market banner is incomplete"))
		case !started:
			started, err = true, m.readFirst(r, commented)
		default:
			err = m.readEntry(r)
		}
		if err != nil {
			return nil, at(r.line, err)
		}
	}
	if !started {
		return nil, errorAt(banner, "no size line follows the banner")
	}
	if m.size > 0 && m.entries != m.claimed {
		return nil, errorAt(m.size, "the size line promises %d entries, but the file has %d", m.claimed, m.entries)
	}
	m.names = make([]string, m.n)
	for v := range m.names {
		m.names[v] = strconv.Itoa(v + 1)
	}
	if !m.symmetric && !options.Directed {
		m.foldIfSymmetric()
	}
	list, err := m.finish(banner)
	return fileOf(list), err
}

func (m *matrixReader) readBanner(line string) error {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(line, "% \t")))
	if len(words) < 5 || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" {
		return fmt.Errorf("%s is not a banner such as %q", quote(line), "%%MatrixMarket matrix coordinate pattern symmetric")
	}
	values, known := map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}[words[3]]
	m.dense, m.values, m.symmetric = words[2] == "array", values, words[4] != "general"
	switch {
	case !known || m.dense && values != 1:
		return fmt.Errorf("the entries of a graph's %s matrix cannot be %s", words[2], quote(words[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, words[4]):
		return fmt.Errorf("%s is not general, symmetric, skew-symmetric or hermitian", quote(words[4]))
	case words[4] == "skew-symmetric" && m.dense:
		return errors.New("a skew-symmetric array has negative weights")
	case (values == 2 || words[4] == "skew-symmetric") && !m.options.Unweighted:
		return fmt.Errorf("a %s %s matrix has entries that cannot be weights; the option unweighted reads its pattern", words[3], words[4])
	}
	return nil
}

// readFirst reads the size line, or the first entry if the size line is a comment or missing.
func (m *matrixReader) readFirst(r, commented row) error {
	isSize := len(r.cells) == 3 && r.cells[0] == r.cells[1] && isDigits(r.cells[2])
	// An entry can look like a size line only if it is a loop, and then its vertex is seldom the last.
	if commented.cells != nil && m.values > 0 && isSize && commented.cells[0] == commented.cells[1] && r.cells[0] == "1" {
		isSize = false
	}
	switch {
	case m.dense || isSize || len(r.cells) != 2+m.values:
		return m.readSize(r)
	case commented.cells != nil:
		if err := m.readSize(commented); err != nil {
			return at(commented.line, err)
		}
	case m.values > 0:
		return m.readSize(r)
	default:
		m.notef("the size line is missing, so the largest index was taken for the number of vertices")
	}
	return m.readEntry(r)
}

func (m *matrixReader) readSize(r row) error {
	var size [3]int64
	want := 3
	if m.dense {
		want = 2
	}
	for i := range want {
		var err error
		if size[i], err = strconv.ParseInt(r.cell(i), 10, 64); err != nil || size[i] < 0 || len(r.cells) != want {
			return fmt.Errorf("%s is not a size line of %d whole numbers", quote(strings.Join(r.cells, " ")), want)
		}
	}
	if size[0] != size[1] {
		return fmt.Errorf("the matrix has %d rows and %d columns, but a graph's matrix is square", size[0], size[1])
	}
	if err := checkClaim(size[0], size[2]); err != nil {
		return err
	}
	m.n, m.claimed, m.size = int(size[0]), int(size[2]), r.line
	if m.dense {
		if m.claimed = m.n * m.n; m.symmetric {
			m.claimed = m.n * (m.n + 1) / 2
		}
	}
	return nil
}

func (m *matrixReader) readEntry(r row) error {
	if m.entries++; m.size > 0 && m.entries > m.claimed {
		return fmt.Errorf("the file has more than the %d entries that line %d promises", m.claimed, m.size)
	}
	if m.dense {
		return m.readDenseEntry(r)
	}
	if len(r.cells) != 2+m.values {
		return fmt.Errorf("%s has %s, but the banner calls for %d", quote(r.text), count(len(r.cells), "number"), 2+m.values)
	}
	last := m.n
	if m.size == 0 {
		last = MaxVertices
	}
	var ends [2]int
	for i := range ends {
		index, err := strconv.Atoi(r.cells[i])
		if err != nil || index < 1 || index > last {
			return fmt.Errorf("%s is not an index from 1 to %d", quote(r.cells[i]), last)
		}
		ends[i], m.n = index-1, max(m.n, index)
	}
	weight := noWeight
	if m.values > 0 && !m.options.Unweighted {
		var err error
		if weight, err = parseWeight(r.cells[2]); err != nil {
			return err
		}
	}
	return m.add(ends[0], ends[1], weight, !m.symmetric, r.line)
}

// readDenseEntry goes down the columns, which start at the diagonal in a symmetric matrix.
func (m *matrixReader) readDenseEntry(r row) error {
	weight, err := parseWeight(r.text)
	if err == nil && weight != 0 {
		err = m.add(m.row, m.column, weight, !m.symmetric, r.line)
	}
	if m.row++; m.row == m.n {
		if m.row, m.column = 0, m.column+1; m.symmetric {
			m.row = m.column
		}
	}
	return err
}
