package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/scan"
)

const npyMagic = "\x93NUMPY"

// An npyArray is a view of the bytes that np.save writes. The library npyio is
// not used, as it unpickles object arrays and allocates what a header claims.
type npyArray struct {
	kind    byte // NumPy's letter, such as f for floats
	width   int  // bytes in an element
	order   binary.ByteOrder
	fortran bool // the first index runs fastest
	shape   []int
	data    []byte
	surplus int // bytes after the array
}

var (
	npyType  = &scan.Pattern{Source: `['"]descr['"]\s*:\s*(?:\[|['"]([<>|=]?)([a-zA-Z])(\d{0,6})(?:\[\w+\])?['"])`}
	npyOrder = &scan.Pattern{Source: `['"]fortran_order['"]\s*:\s*(True|False)`}
	npyShape = &scan.Pattern{Source: `['"]shape['"]\s*:\s*\(((?:\s*\d+L?\s*,)*(?:\s*\d+L?)?)\s*\)`} // Python 2 wrote 4L

	errNPYHeader = errors.New("the NumPy array's header is damaged or cut short")
)

// parseNPY returns the array at the start of data, once it has seen that all its elements are there.
func parseNPY(data []byte) (*npyArray, error) {
	header, body, err := cutNPYHeader(data)
	if err != nil {
		return nil, err
	}
	dtype, order, shape := npyType.Groups(header), npyOrder.Groups(header), npyShape.Groups(header)
	switch {
	case dtype == nil || order == nil || shape == nil:
		return nil, errNPYHeader
	case dtype[2] == "":
		return nil, errors.New(`the array holds records, not numbers; export it with pandas.DataFrame(a).to_csv("edges.csv", index=False)`)
	case dtype[2] == "O":
		return nil, errors.New("it is an object array, whose pickled Python objects are never loaded; " +
			`save numbers with np.save("matrix.npy", a.astype(float)), or a sparse matrix with scipy.sparse.save_npz("matrix.npz", a)`)
	}
	a := &npyArray{kind: dtype[2][0], order: binary.LittleEndian, fortran: order[1] == "True"}
	if dtype[1] == ">" {
		a.order = binary.BigEndian
	}
	if a.width, _ = strconv.Atoi(dtype[3]); a.kind == 'U' {
		a.width *= 4
	}
	const maxAxes = 64 // NumPy's own limit
	sides := strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' })
	if a.width == 0 || len(sides) > maxAxes {
		return nil, errNPYHeader
	}
	size := float64(a.width) // cannot wrap around, and is exact up to any file's size
	for _, word := range sides {
		side, err := strconv.Atoi(word)
		if err != nil {
			return nil, errNPYHeader
		}
		a.shape, size = append(a.shape, side), min(size*float64(side), math.MaxInt64)
	}
	if size > float64(len(body)) {
		return nil, fmt.Errorf("the header claims an array of shape %s, but only %s follow; the file is cut short", a.shapeText(), printable.Count(len(body), "byte"))
	}
	a.data, a.surplus = body[:int(size)], len(body)-int(size)
	return a, nil
}

func cutNPYHeader(data []byte) (header string, body []byte, err error) {
	rest, found := bytes.CutPrefix(data, []byte(npyMagic))
	if !found || len(rest) < 6 {
		return "", nil, errNPYHeader
	}
	var length int64
	switch version := rest[0]; version {
	case 1:
		length, rest = int64(binary.LittleEndian.Uint16(rest[2:])), rest[4:]
	case 2, 3:
		length, rest = int64(binary.LittleEndian.Uint32(rest[2:])), rest[6:]
	default:
		return "", nil, fmt.Errorf("the NumPy array has version %d of the format, and only 1 to 3 can be read", version)
	}
	const longest = 1 << 20
	if length > min(int64(len(rest)), longest) {
		return "", nil, errNPYHeader
	}
	return string(rest[:length]), rest[length:], nil
}

// shapeText spells the shape as Python does.
func (a *npyArray) shapeText() string {
	text := strings.ReplaceAll(strings.Trim(fmt.Sprint(a.shape), "[]"), " ", ", ")
	if len(a.shape) == 1 {
		text += ","
	}
	return fmt.Sprintf("(%.100s)", text)
}

func (a *npyArray) len() int { return len(a.data) / a.width }

func (a *npyArray) isInteger() bool {
	return (a.kind == 'i' || a.kind == 'u') && slices.Contains([]int{1, 2, 4, 8}, a.width)
}

// checkReal returns an error unless at can read the elements.
func (a *npyArray) checkReal() error {
	switch {
	case a.isInteger(), a.kind == 'b' && a.width == 1, a.kind == 'f' && slices.Contains([]int{2, 4, 8}, a.width):
		return nil
	case a.kind == 'S' || a.kind == 'U':
		return errors.New(`the array holds text, not numbers; if its rows are edges, export it with np.savetxt("edges.tsv", a.astype(str), fmt="%s", delimiter="\t")`)
	case a.kind == 'c':
		return errors.New("the array holds complex numbers, which cannot be weights; save abs(a) or a.real")
	}
	return fmt.Errorf("the array has the type %c%d, not bool, an integer or a float of up to 64 bits; save a.astype(float)", a.kind, a.width)
}

// at returns the element with this place in the file.
func (a *npyArray) at(place int) float64 {
	var bits uint64
	switch element := a.data[place*a.width:]; a.width {
	case 1:
		bits = uint64(element[0])
	case 2:
		bits = uint64(a.order.Uint16(element))
	case 4:
		bits = uint64(a.order.Uint32(element))
	default:
		bits = a.order.Uint64(element)
	}
	switch unused := 64 - 8*a.width; {
	case a.kind == 'b':
		return float64(min(bits, 1))
	case a.kind == 'u':
		return float64(bits)
	case a.kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case a.width == 2:
		return halfFloat(uint16(bits))
	case a.width == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// element returns the element (i, j) of the k-th matrix in a stack, or with k = 0 of a lone matrix.
func (a *npyArray) element(k, i, j int) float64 {
	layers, last := 1, len(a.shape)-1
	if last == 2 {
		layers = a.shape[0]
	}
	rows, columns := a.shape[last-1], a.shape[last]
	if a.fortran {
		return a.at((j*rows+i)*layers + k)
	}
	return a.at((k*rows+i)*columns + j)
}

// halfFloat decodes IEEE 754's binary16.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
