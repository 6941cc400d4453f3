package format

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// NPZ is a zip archive of NumPy arrays: a sparse matrix from SciPy's save_npz, or one array from np.savez.
var NPZ = build.Format{
	Name: "npz", Title: "an archive of NumPy arrays", Extensions: []string{".npz"}, Binary: true, Read: readNPZ,
	Fit: func(source build.Source) build.Fit { return build.SignedIf(startsWithArray(source.Bytes)) },
}

// startsWithArray looks at the name of a zip archive's first member, which survives if the file is cut short.
func startsWithArray(data []byte) bool {
	const lengthAt, nameAt = 26, 30
	if len(data) < nameAt || !bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return false
	}
	end := nameAt + int(binary.LittleEndian.Uint16(data[lengthAt:]))
	return end <= len(data) && bytes.HasSuffix(data[nameAt:end], []byte(".npy"))
}

// An npzArchive holds an archive's members, by the names of their arrays.
type npzArchive map[string]*zip.File

func readNPZ(source build.Source) (*build.Graphs, error) {
	archive, err := openNPZ(source.Bytes)
	if err != nil {
		return nil, err
	}
	if archive["format"] != nil && archive["shape"] != nil && archive["data"] != nil {
		return readSparse(archive, source.Options)
	}
	names := slices.Sorted(maps.Keys(archive))
	if len(names) != 1 {
		return nil, fmt.Errorf(`the archive holds %s, %s, and not one matrix; pick a dense one with np.save("matrix.npy", np.load(path)[name]), `+
			"or write a sparse one with scipy.sparse.save_npz", printable.Count(len(names), "array"), scan.Quote(strings.Join(names, ", ")))
	}
	data, err := archive.unpack(names[0])
	if err != nil {
		return nil, err
	}
	return readNPY(data, source.Options)
}

// openNPZ checks the sizes that the members claim. archive/zip holds each to its claim.
func openNPZ(data []byte) (npzArchive, error) {
	const maxMembers = 10_000 // archive/zip lists them all before it yields any
	if bytes.Count(data, []byte("PK\x01\x02")) > maxMembers {
		return nil, fmt.Errorf("the archive has more than the limit of %d members", maxMembers)
	}
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamagedArchive(err)
	}
	archive, room := npzArchive{}, uint64(build.MaxBytes)
	for _, member := range reader.File {
		if member.UncompressedSize64 > room {
			return nil, fmt.Errorf("unpacked, %w", build.ErrTooManyBytes)
		}
		room -= member.UncompressedSize64
		name := strings.TrimSuffix(member.Name, ".npy")
		if archive[name] != nil {
			return nil, fmt.Errorf("the archive holds the array %s twice", scan.Quote(name))
		}
		archive[name] = member
	}
	return archive, nil
}

func errDamagedArchive(cause error) error {
	return fmt.Errorf("its zip archive is damaged or cut short: %w", cause)
}

func (z npzArchive) unpack(name string) ([]byte, error) {
	member := z[name]
	if member == nil {
		return nil, fmt.Errorf("the archive lacks the array %s", scan.Quote(name))
	}
	stream, err := member.Open()
	if err != nil {
		return nil, errDamagedArchive(err)
	}
	data := bytes.NewBuffer(make([]byte, 0, member.UncompressedSize64+bytes.MinRead))
	_, err = data.ReadFrom(stream)
	if err = scan.FirstError(err, stream.Close()); err != nil {
		return nil, errDamagedArchive(err)
	}
	return data.Bytes(), nil
}

func (z npzArchive) array(name string) (*npyArray, error) {
	data, err := z.unpack(name)
	if err != nil {
		return nil, err
	}
	return parseNPY(data)
}

// integers returns an array that must be a list of whole numbers.
func (z npzArchive) integers(name string) (*npyArray, error) {
	a, err := z.array(name)
	if err == nil && (!a.isInteger() || len(a.shape) != 1) {
		err = fmt.Errorf("the array %s is not a list of whole numbers", scan.Quote(name))
	}
	return a, err
}
