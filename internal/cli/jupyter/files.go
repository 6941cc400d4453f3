package jupyter

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"pushsum/internal/base/atomicfile"
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// digest is a short name for content.
func digest(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:8])
}

// eachFile visits the files under root, in lexical order.
func eachFile(files fs.FS, root string, visit func(name string, content []byte) error) error {
	return fs.WalkDir(files, root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		return visit(name, content)
	})
}

// digestTree is a short name for all the names and contents in files.
func digestTree(files fs.FS) (string, error) {
	var list []byte
	err := eachFile(files, ".", func(name string, content []byte) error {
		list = fmt.Appendf(list, "%s %s\n", digest(content), name)
		return nil
	})
	return digest(list), err
}

// writeFile makes the file, and its folder, so that a reader sees all of it or none.
func writeFile(path string, content []byte, mode fs.FileMode) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return atomicfile.Replace(path, mode, atomicfile.Bytes(content))
}

func writeJSON(path string, value any) error {
	content, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	return writeFile(path, append(content, '\n'), 0o644)
}
