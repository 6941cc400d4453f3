package runner

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
)

// A verdict says whether a table may be replaced.
type verdict struct {
	checksum string // of the file that was judged
	doubt    error  // why the table must be kept; nil if the logs hold all its rows
}

// judge copies the rows that only a table knows to the logs, or notes why they
// cannot be trusted. The ledger is that of the plan which the table should have.
func (h *home) judge(name string, l *ledger) error {
	if !h.folder.Has(name) {
		delete(h.verdicts, name)
		return nil
	}
	checksum, err := checksumOf(func(w io.Writer) error { return copyFile(w, h.folder.Path(name)) })
	if err != nil {
		h.verdicts[name] = verdict{doubt: err}
		return nil
	}
	earlier := h.verdicts[name]
	if earlier.checksum == checksum && earlier.doubt == nil {
		return nil
	}
	vouched := h.manifest != nil && h.manifest.Tables[name] == checksum
	if vouched && !slices.ContainsFunc(l.standings, func(s standing) bool { return s != succeeded }) {
		h.verdicts[name] = verdict{checksum: checksum}
		return nil
	}
	table, doubt := readTable(h.folder.Path(name), l.Study)
	if doubt == nil && !vouched {
		if firstUnlogged(table, l) < 0 {
			h.verdicts[name] = verdict{checksum: checksum}
			return nil
		}
		doubt = h.manifest.doubt(name, table, l)
	}
	if doubt == nil {
		if err := h.recoverRows(name, table, l); err != nil {
			return diskError(h.folder, err)
		}
	} else if earlier.checksum == checksum {
		doubt = earlier.doubt // the cause, and not that the new results differ
	}
	h.verdicts[name] = verdict{checksum, doubt}
	return nil
}

// doubt says why a table whose bytes the manifest does not know cannot be trusted, or returns nil.
func (m *manifest) doubt(name string, table sweep.Table, l *ledger) error {
	if m == nil {
		return fmt.Errorf("%s was damaged, so nothing shows how the table was made", manifestFile)
	}
	if m.Tables != nil {
		// A copy may have changed the line ends and nothing else.
		if checksum, _ := checksumOf(table.WriteCSV); checksum != m.Tables[name] {
			return fmt.Errorf("it is not the table that pushsum last wrote here, and its row %d is not in the logs", firstUnlogged(table, l)+1)
		}
		return nil
	}
	for row, result := range table.Results {
		// A success may have followed a logged failure, and another release may fail otherwise.
		shouldAgree := l.standings[row] != absent && !sweep.IsPending(result) &&
			(result.Failure == "") == (l.Results[row].Failure == "") && (result.Failure == "" || l.toolkits[row] == m.Toolkit)
		if shouldAgree && !l.holds(row, result) {
			return fmt.Errorf("its row %d differs from the logs", row+1)
		}
	}
	return table.Audit(func(row int) bool { return l.holds(row, table.Results[row]) })
}

// firstUnlogged returns the first row whose result is not the ledger's, or -1.
func firstUnlogged(table sweep.Table, l *ledger) int {
	for row, result := range table.Results {
		if !sweep.IsPending(result) && !l.holds(row, result) {
			return row
		}
	}
	return -1
}

// holds reports whether the ledger has exactly this result. Records are compared, as NaN equals nothing.
func (l *ledger) holds(row int, result store.Result) bool {
	result = l.Study.Migrated(row, result, l.toolkits[row])
	var mine, theirs [512]byte
	return l.standings[row] != absent &&
		bytes.Equal(store.Encode(mine[:0], store.Key{}, l.Results[row]), store.Encode(theirs[:0], store.Key{}, result))
}

// recoverRows enters the rows that the ledger lacks, and logs each under the release that computed it.
func (h *home) recoverRows(name string, table sweep.Table, l *ledger) error {
	toolkits := h.manifest.rowToolkits()
	recovered, count := map[string][]int{}, 0
	for row, result := range table.Results {
		if sweep.IsPending(result) || result.Failure != "" && l.holds(row, result) {
			continue
		}
		before, toolkit := l.standings[row], toolkits[row]
		if l.enter(row, result, toolkit); before == absent || l.standings[row] > before {
			recovered[toolkit] = append(recovered[toolkit], row)
			count++
		}
	}
	for toolkit, rows := range recovered {
		if err := logRows(h.folder.NewLog("recovered", toolkit), table, rows); err != nil {
			return err
		}
	}
	if count > 0 {
		h.options.note("recovered %s from %s, as the logs lacked them", printable.Count(count, "point"), name)
	}
	return nil
}

// logRows appends rows of a table to a log, which it closes.
func logRows(log *store.Log, table sweep.Table, rows []int) (err error) {
	const rowsAtOnce = 4096
	var lines []byte
	for group := range slices.Chunk(rows, rowsAtOnce) {
		lines = lines[:0]
		for _, row := range group {
			lines = store.Encode(lines, table.Study.Key(row), table.Results[row])
		}
		if err = log.Append(lines); err != nil {
			break
		}
	}
	return cmp.Or(err, log.Close())
}

func readTable(path string, s *sweep.Study) (sweep.Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return sweep.Table{}, err
	}
	table, err := s.ReadTable(file)
	return table, errors.Join(err, file.Close())
}

func checksumOf(write func(io.Writer) error) (string, error) {
	hash := sha256.New()
	err := write(hash)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func copyFile(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}
