package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// NPY is what np.save writes: a square matrix, or a stack of them.
var NPY = build.Format{
	Name: "npy", Title: "a NumPy array", Extensions: []string{".npy"}, Binary: true,
	Fit: func(source build.Source) build.Fit {
		return build.SignedIf(bytes.HasPrefix(source.Bytes, []byte(npyMagic)))
	},
	Read: func(source build.Source) (*build.Graphs, error) { return readNPY(source.Bytes, source.Options) },
}

func readNPY(data []byte, options build.Options) (*build.Graphs, error) {
	a, err := parseNPY(data)
	if err != nil {
		return nil, err
	}
	if err := scan.FirstError(a.checkReal(), checkSquare(a)); err != nil {
		return nil, err
	}
	layers, stacked := 1, len(a.shape) == 3
	if stacked {
		layers = a.shape[0]
	}
	var all collection
	for k := range layers {
		b := &build.Builder{Options: options, N: a.shape[1]}
		if err = addLayer(b, a, k); err == nil {
			err = all.add(b.FinishMatrix(0))
		}
		if err != nil && stacked {
			err = scan.At(k+1, err)
			if placed, ok := errors.AsType[*scan.LineError](err); ok {
				placed.Unit = "matrix"
			}
		}
		if err != nil {
			return nil, err
		}
	}
	graphs := all.graphs()
	if stacked {
		graphs.Note(fmt.Sprintf("read the array of shape %s as %s, counted by its first index", a.shapeText(), printable.Count(layers, "graph")))
	}
	if a.surplus > 0 {
		graphs.Note(fmt.Sprintf("ignored %s after the first array", printable.Count(a.surplus, "byte")))
	}
	return graphs, nil
}

// checkSquare says what to do with an array that is neither a square matrix nor a stack of them.
func checkSquare(a *npyArray) error {
	const asText = `; if its %s are edges or positions, export it with np.savetxt("rows.txt", %s, fmt="%%.17g")`
	advice := ""
	switch axes := len(a.shape); {
	case a.len() == 0:
		return fmt.Errorf("the array of shape %s is empty", a.shapeText())
	case (axes == 2 || axes == 3) && a.shape[axes-2] == a.shape[axes-1]:
		return nil
	case axes == 2 && (a.shape[1] == 2 || a.shape[1] == 3 && a.shape[0] != 2):
		advice = fmt.Sprintf(asText, "rows", "a")
	case axes == 2 && (a.shape[0] == 2 || a.shape[0] == 3):
		advice = fmt.Sprintf(asText, "columns", "a.T")
	case axes == 2:
		advice = `; if it joins two kinds of vertices, export it with scipy.sparse.save_npz("matrix.npz", scipy.sparse.bmat([[None, scipy.sparse.csr_array(a)], [a.T, None]]))`
	case axes == 3 && a.shape[0] == a.shape[1]:
		advice = `; if its last index counts graphs, export it with np.save("stack.npy", np.moveaxis(a, 2, 0))`
	case axes == 1:
		advice = `; if it is a flattened matrix, export it with np.save("matrix.npy", a.reshape(math.isqrt(a.size), -1))`
	}
	return fmt.Errorf("the array has the shape %s, but a graph's matrix is square%s", a.shapeText(), advice)
}

func addLayer(b *build.Builder, a *npyArray, k int) error {
	for i := range b.N {
		for j := range b.N {
			if err := addEntry(b, i, j, a.element(k, i, j)); err != nil {
				return err
			}
		}
	}
	return nil
}

// addEntry adds the arc that an array's entry stands for, if any. NaN and
// infinity often mark the absence of an edge, so no option reads them as one.
func addEntry(b *build.Builder, i, j int, value float64) error {
	switch finite := !math.IsNaN(value) && !math.IsInf(value, 0); {
	case value == 0:
		return nil
	case !finite && i == j:
		value = 1 // a loop is dropped whatever it weighs
	case !finite:
		return fmt.Errorf("entry (%d, %d) is %v, which is no weight; if it stands for no edge, put 0 there, as np.nan_to_num(a, posinf=0, neginf=0) does", i, j, value)
	}
	return b.Add(i, j, value, true, 0)
}
