package laplacian

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/numeric/random"
	"pushsum/internal/numeric/simd"
)

// Modes are a panel of orthonormal vectors near the eigenvectors at one end, the outermost first.
// They come from subspace iteration with Chebyshev filters (Zhou, Saad, Tiago and Chelikowsky,
// J. Comput. Phys. 219, 2006), which finds repeated eigenvalues as often as they occur.
type Modes struct {
	Side              Side
	Vectors, Images   []float64 // V and K·V
	Values, Residuals [Width]float64

	op *Operator
}

// NewModes starts from random vectors. The operator must have well over Width vertices.
func (op *Operator) NewModes(side Side) (*Modes, error) {
	m := &Modes{Side: side, Vectors: op.NewPanel(), Images: op.NewPanel(), op: op}
	op.EachPiece(func(from, to int) {
		source := random.New("modes", int(side), from)
		for v := from; v < to; v++ {
			row, scale := Row(m.Vectors, v), 1/math.Sqrt(op.Mass[v])
			for c := range row {
				row[c] = (source.Uniform() - 0.5) * scale
			}
		}
	})
	return m, m.rotate()
}

// Depth returns how far inside a point the a-th value lies.
func (m *Modes) Depth(a int, from float64) float64 { return float64(m.Side) * (m.Values[a] - from) }

// PartOn returns the sum of the parts of their squared norms that the vectors have on a vertex.
func (m *Modes) PartOn(v int) float64 {
	row := Rows(m.Vectors, v, v+1)
	return m.op.Mass[v] * simd.Inner(row, row)
}

// Improve damps all modes past the last one's value by a factor of 200 against the outermost, or
// as far as maxDegree allows. Its end is at edge, and the spectrum goes no further than far.
func (m *Modes) Improve(ctx context.Context, edge, far float64, maxDegree int) error {
	// A last value among many equal ones at the far end would leave no interval to damp.
	cut := edge + float64(m.Side)*min(m.Depth(Width-1, edge), 0.75*math.Abs(far-edge))
	damped := Interval{min(cut, far), max(cut, far)}.widened()
	degree := int(max(1, min(float64(maxDegree), 6/damped.Growth(edge))))
	var err error
	if m.Vectors, m.Images, err = m.op.chebyshev(ctx, damped, degree, m.Vectors, m.Images, func(int, int, int, []float64, []float64) {}); err != nil {
		return err
	}
	return m.rotate()
}

// DropFrom zeroes the vectors whose values lie at a point or further in.
func (m *Modes) DropFrom(point float64) {
	var kept simd.Tile
	for a := range Width {
		if m.Depth(a, point) < 0 {
			kept[a*Width+a] = 1
		}
	}
	m.op.Multiply(m.Vectors, m.Vectors, &kept)
	m.op.Multiply(m.Images, m.Images, &kept)
}

// rotate turns the vectors into the Ritz vectors of their span.
func (m *Modes) rotate() error {
	op := m.op
	op.centre(m.Vectors)
	op.Apply(m.Images, m.Vectors, op.Flow.Value)
	rotation, err := ritzRotation(op.Gram(m.Vectors, m.Images, op.Mass), op.Gram(m.Vectors, m.Vectors, op.Mass), m.Side)
	if err != nil {
		return err
	}
	op.Multiply(m.Vectors, m.Vectors, rotation)
	// Fresh images keep the digits of an eigenvalue that is tiny beside the others.
	op.Apply(m.Images, m.Vectors, op.Flow.Value)
	values, squares := op.Gram(m.Vectors, m.Images, op.Mass), op.Gram(m.Images, m.Images, op.Mass)
	for a := range Width {
		m.Values[a] = values[a*Width+a]
		m.Residuals[a] = math.Sqrt(max(0, squares[a*Width+a]-m.Values[a]*m.Values[a]))
	}
	return nil
}

// ritzRotation solves A·x = θ·B·x, and returns the x as columns, with xᵀ·B·x = 1.
func ritzRotation(a, b *simd.Tile, side Side) (*simd.Tile, error) {
	failure := errors.New("the search for the slowest modes broke down")
	var factors mat.Cholesky
	if !factors.Factorize(mat.NewSymDense(Width, b[:])) {
		return nil, failure
	}
	var inverse mat.TriDense
	if err := inverse.InverseTri(factors.RawU()); err != nil {
		return nil, failure
	}
	var reduced, vectors mat.Dense
	reduced.Product(inverse.T(), mat.NewDense(Width, Width, a[:]), &inverse)
	reduced.Scale(float64(side), &reduced)
	var system mat.EigenSym
	if !system.Factorize(mat.NewSymDense(Width, reduced.RawMatrix().Data), true) {
		return nil, failure
	}
	system.VectorsTo(&vectors)
	rotation := new(simd.Tile)
	mat.NewDense(Width, Width, rotation[:]).Mul(&inverse, &vectors)
	return rotation, nil
}
