package runner

import (
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"pushsum/internal/base/version"
	"pushsum/internal/study/store"
)

// A program built with cgo, which is Go's default beside a C compiler, needs a
// libc as new as the one it was linked against. Compute nodes often have an
// older one, so a job carries this machine's libraries and their loader.
const (
	programFile     = "pushsum-task"
	librariesFolder = "lib"
	loaderFile      = "loader"
)

// launch is the part of a job's script that starts a task. The node's own
// libraries come first, as the carried ones may need a newer kernel or CPU.
func launch(quotedDir string) string {
	return fmt.Sprintf(`if reason=$(./%[1]s %[2]s 2>&1); then
	exec ./%[1]s %[2]s %[3]s "$task"
fi
unset LD_PRELOAD
carried='%[4]s/%[5]s --library-path %[4]s ./%[1]s %[2]s'
if $carried >/dev/null 2>&1; then
	exec $carried %[3]s "$task"
fi
echo "study: the node cannot run the job's program: it must be %[6]s/%[7]s and allow programs in this folder;" \
	"if a library is named here, build the program with CGO_ENABLED=0: $reason" >&2
exit 126
`, programFile, taskFlag, quotedDir, librariesFolder, loaderFile, runtime.GOOS, runtime.GOARCH)
}

// carryProgram copies the running program to dir, with the shared libraries that it uses.
func carryProgram(dir store.Folder) error {
	program := version.Program()
	if err := carry(dir, programFile, program); err != nil {
		return err
	}
	loader := loaderOf(program)
	if loader == "" {
		return nil
	}
	folder := store.Folder(dir.Path(librariesFolder))
	if err := os.Mkdir(folder.Path(), 0o777); err != nil {
		return err
	}
	libraries := loadedLibraries()
	libraries[loaderFile] = loader
	for name, path := range libraries {
		if err := carry(folder, name, path); err != nil {
			return err
		}
	}
	return nil
}

func carry(dir store.Folder, name, source string) error {
	err := dir.Replace(name, func(w io.Writer) error { return copyFile(w, source) })
	if err != nil {
		return err
	}
	return os.Chmod(dir.Path(name), 0o755)
}

// loaderOf returns the path of a program's dynamic loader, or "" if it needs none.
func loaderOf(program string) string {
	file, err := elf.Open(program)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	for _, segment := range file.Progs {
		if segment.Type == elf.PT_INTERP {
			path, _ := io.ReadAll(segment.Open())
			return strings.TrimRight(string(path), "\x00")
		}
	}
	return ""
}

// loadedLibraries returns the paths of this process's shared libraries, by the
// names under which a loader looks for them.
func loadedLibraries() map[string]string {
	libraries := map[string]string{}
	mappings, _ := os.ReadFile("/proc/self/maps")
	for line := range strings.Lines(string(mappings)) {
		about, path, isFile := strings.Cut(strings.TrimSuffix(line, "\n"), " /")
		if !isFile || !strings.Contains(about, " r-xp ") {
			continue
		}
		path = "/" + strings.TrimSuffix(path, " (deleted)") // by an upgrade, whose library serves as well
		if name, err := libraryName(path); err == nil {
			libraries[name] = path
		}
	}
	return libraries
}

func libraryName(path string) (string, error) {
	file, err := elf.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	if names, _ := file.DynString(elf.DT_SONAME); len(names) > 0 {
		return filepath.Base(names[0]), nil
	}
	if name := filepath.Base(path); strings.Contains(name, ".so") {
		return name, nil
	}
	return "", errors.New("not a library")
}
