package store

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

const (
	logFolder = "points"
	logSuffix = ".log"
	logHeader = "# toolkit "
	syncEvery = time.Second
)

// UniqueName returns a file name that no other process will choose, on any
// machine. Later names sort after earlier ones.
func UniqueName() string {
	return time.Now().UTC().Format("20060102T150405.000") + "-" + strings.ToLower(rand.Text()[:10])
}

// A Log keeps the results of one process in a file of its own, as appending to
// a shared file is not safe over NFS. It is safe for concurrent use.
type Log struct {
	path, toolkit string

	lock   sync.Mutex
	file   *os.File // made by the first Append
	synced time.Time
	err    error // once a write fails, nothing may follow its torn line
}

// NewLog returns a new log, whose file name ends with the label.
func (f Folder) NewLog(label, toolkit string) *Log {
	return &Log{path: f.Path(logFolder, UniqueName()+"-"+label+logSuffix), toolkit: toolkit}
}

// Append keeps lines from Encode. Once it returns, killing the process cannot lose them.
func (l *Log) Append(lines []byte) error {
	l.lock.Lock()
	if l.file == nil && l.err == nil {
		l.err = l.create()
	}
	if l.err == nil {
		_, l.err = l.file.Write(lines)
	}
	err, due := l.err, time.Since(l.synced) >= syncEvery
	if due {
		l.synced = time.Now()
	}
	l.lock.Unlock()
	if err == nil && due {
		err = l.file.Sync() // outside the lock, so that the other cores go on
	}
	return err
}

func (l *Log) create() (err error) {
	if err := os.MkdirAll(filepath.Dir(l.path), 0o777); err != nil {
		return err
	}
	if l.file, err = os.OpenFile(l.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	_, err = fmt.Fprintln(l.file, logHeader+l.toolkit)
	return err
}

// Close flushes the log to the disk.
func (l *Log) Close() error {
	if l.file == nil {
		return nil
	}
	return errors.Join(l.file.Sync(), l.file.Close())
}

// A Record is a result as it was found in a log.
type Record struct {
	Key     Key
	Result  Result
	Toolkit string // the version that computed it
}

// A Reader follows logs while they grow.
type Reader struct {
	folder, suffix string
	logs           map[string]*position
}

type position struct {
	offset  int64
	toolkit string
}

// NewReader returns a reader of the logs with this label, or of all if it is empty.
func (f Folder) NewReader(label string) *Reader {
	return &Reader{folder: f.Path(logFolder), suffix: label + logSuffix, logs: map[string]*position{}}
}

// Read visits the intact records that it has not visited before, oldest log first.
func (r *Reader) Read(visit func(Record)) error {
	entries, err := os.ReadDir(r.folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !strings.HasSuffix(name, r.suffix) {
			continue
		}
		if r.logs[name] == nil {
			r.logs[name] = new(position)
		}
		if err := r.logs[name].advance(filepath.Join(r.folder, name), visit); err != nil {
			return err
		}
	}
	return nil
}

func (p *position) advance(path string, visit func(Record)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if _, err := file.Seek(p.offset, io.SeekStart); err != nil {
		return err
	}
	lines := bufio.NewReaderSize(file, 1<<16)
	for {
		line, err := lines.ReadBytes('\n')
		if err == io.EOF {
			return nil // an unfinished line is torn, or still being written
		} else if err != nil {
			return err
		}
		if key, result, ok := decode(line); ok {
			visit(Record{key, result, p.toolkit})
		} else if p.offset == 0 {
			p.toolkit = strings.TrimSpace(strings.TrimPrefix(string(line), logHeader))
		}
		p.offset += int64(len(line))
	}
}
