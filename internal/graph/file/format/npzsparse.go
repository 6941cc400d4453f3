package format

import (
	"errors"
	"fmt"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// A sparseReader walks the layouts that SciPy's save_npz writes.
type sparseReader struct {
	build.Builder
	archive npzArchive
	values  *npyArray
	zeros   int // entries that were stored as 0, apart from padding
}

var errSparseParts = errors.New("the sparse matrix is damaged: its arrays do not fit together")

func readSparse(archive npzArchive, options build.Options) (*build.Graphs, error) {
	r := &sparseReader{Builder: build.Builder{Options: options}, archive: archive}
	if err := r.readShape(); err != nil {
		return nil, err
	}
	layout, err := archive.array("format")
	if err != nil {
		return nil, err
	}
	if r.values, err = archive.array("data"); err != nil {
		return nil, err
	}
	if err := r.values.checkReal(); err != nil {
		return nil, err
	}
	// The name is in bytes, or before SciPy 1.0 in UTF-32.
	switch name := strings.ReplaceAll(string(layout.data), "\x00", ""); name {
	case "csr", "csc", "bsr":
		err = r.readCompressed(name)
	case "coo":
		err = r.readCoordinates()
	case "dia":
		err = r.readDiagonals()
	default:
		err = fmt.Errorf("the sparse layout %s is unknown; save a.tocsr()", scan.Quote(name))
	}
	if err != nil {
		return nil, err
	}
	if r.zeros > 0 {
		r.Notef("dropped %s of weight 0", printable.Count(r.zeros, "edge"))
	}
	r.AddUpEntries()
	list, err := r.FinishMatrix(0)
	return build.GraphsOf(list), err
}

func (r *sparseReader) readShape() error {
	shape, err := r.archive.integers("shape")
	switch {
	case err != nil:
		return err
	case shape.len() != 2:
		return fmt.Errorf("the sparse array has %s, but a graph's matrix has 2", printable.Count(shape.len(), "dimension"))
	case shape.at(0) != shape.at(1) || shape.at(0) < 0:
		return fmt.Errorf("the matrix has %.0f rows and %.0f columns, but a graph's matrix is square", shape.at(0), shape.at(1))
	}
	n := int64(min(shape.at(0), 1<<62))
	r.N = int(n)
	return build.CheckClaim(n, 0)
}

func (r *sparseReader) expect(entries int) error {
	if entries > build.MaxEdges {
		return build.ErrTooManyEdges
	}
	r.Expect(entries)
	return nil
}

// add takes indices as floats, which no value in a file can make wrap around.
func (r *sparseReader) add(i, j, value float64) error {
	switch {
	case min(i, j) < 0 || max(i, j) >= float64(r.N):
		return fmt.Errorf("entry (%.0f, %.0f) lies outside the matrix of %d rows", i, j, r.N)
	case value == 0:
		r.zeros++
		return nil
	case r.values.kind == 'b': // True and True add up to True
		return r.Add(int(i), int(j), build.NoWeight, true, 0)
	}
	return addEntry(&r.Builder, int(i), int(j), value)
}

func (r *sparseReader) readCoordinates() error {
	rows, badRows := r.archive.integers("row")
	columns, badColumns := r.archive.integers("col")
	if err := scan.FirstError(badRows, badColumns); err != nil {
		return err
	}
	if len(r.values.shape) != 1 || rows.len() != r.values.len() || columns.len() != r.values.len() {
		return errSparseParts
	}
	err := r.expect(rows.len())
	for k := 0; k < rows.len() && err == nil; k++ {
		err = r.add(rows.at(k), columns.at(k), r.values.at(k))
	}
	return err
}

// readCompressed reads CSR, its transpose CSC, and BSR, which is CSR with blocks for entries.
func (r *sparseReader) readCompressed(layout string) error {
	starts, badStarts := r.archive.integers("indptr")
	indices, badIndices := r.archive.integers("indices")
	if err := scan.FirstError(badStarts, badIndices, r.checkBlocks(layout)); err != nil {
		return err
	}
	height, shape := 1, r.values.shape
	if layout == "bsr" {
		height = shape[1]
	}
	if starts.len() != r.N/height+1 || starts.at(0) != 0 || indices.len() != shape[0] {
		return errSparseParts
	}
	err := r.expect(indices.len())
	for major := 0; major < starts.len()-1 && err == nil; major++ {
		start, end := starts.at(major), starts.at(major+1)
		if end < start || end > float64(indices.len()) {
			return errSparseParts
		}
		for k := int(start); k < int(end) && err == nil; k++ {
			switch layout {
			case "csr":
				err = r.add(float64(major), indices.at(k), r.values.at(k))
			case "csc":
				err = r.add(indices.at(k), float64(major), r.values.at(k))
			default:
				err = r.addBlock(k, float64(major), indices.at(k))
			}
		}
	}
	return err
}

// checkBlocks wants a list of values, or for BSR one of blocks that tile the matrix.
func (r *sparseReader) checkBlocks(layout string) error {
	tiles := func(side int) bool { return side > 0 && r.N%side == 0 }
	if shape := r.values.shape; layout != "bsr" && len(shape) == 1 || layout == "bsr" && len(shape) == 3 && tiles(shape[1]) && tiles(shape[2]) {
		return nil
	}
	return errSparseParts
}

func (r *sparseReader) addBlock(k int, row, column float64) (err error) {
	height, width := r.values.shape[1], r.values.shape[2]
	for place := 0; place < height*width && err == nil; place++ {
		i, j := place/width, place%width
		if value := r.values.element(k, i, j); value != 0 {
			err = r.add(row*float64(height)+float64(i), column*float64(width)+float64(j), value)
		}
	}
	return err
}

// readDiagonals reads DIA, where each diagonal is indexed by column and may stick out of the matrix.
func (r *sparseReader) readDiagonals() error {
	offsets, err := r.archive.integers("offsets")
	if err != nil {
		return err
	}
	if len(r.values.shape) != 2 || r.values.shape[0] != offsets.len() {
		return errSparseParts
	}
	for k := range offsets.len() {
		for j := 0; j < min(r.values.shape[1], r.N) && err == nil; j++ {
			if i, value := float64(j)-offsets.at(k), r.values.element(0, k, j); i >= 0 && i < float64(r.N) && value != 0 {
				err = r.add(i, float64(j), value)
			}
		}
	}
	return err
}
