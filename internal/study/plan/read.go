package plan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxFileSize leaves room for MaxPoints values written out in full.
const maxFileSize = 256 << 20

// Read reads a JSON plan. Its graph files are found from the plan's folder.
func Read(path string) (Plan, error) {
	data, err := readAtMost(path, maxFileSize)
	if err != nil {
		return Plan{}, fmt.Errorf("study: cannot read the plan: %w", err)
	}
	p, err := Parse(data)
	if err != nil {
		return Plan{}, fmt.Errorf("study: %s: %s", path, strings.TrimPrefix(err.Error(), "study: "))
	}
	p.Base, err = filepath.Abs(filepath.Dir(path))
	return p, err
}

func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than %d MiB", path, limit>>20)
	}
	return data, err
}

// checkSyntax returns the text as UTF-8 without a byte-order mark, if it is JSON.
func checkSyntax(data []byte) ([]byte, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil || !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("study: the plan is not UTF-8 text: save it as UTF-8")
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("study: the plan is empty")
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal(data, new(json.RawMessage)); errors.As(err, &syntax) {
		at := max(0, int(syntax.Offset)-1)
		line := 1 + bytes.Count(data[:at], []byte("\n"))
		return nil, fmt.Errorf("study: line %d is not JSON: %s", line, explain(data, at, err))
	}
	return data, nil
}

// explain names the habits from other languages that JSON forbids.
func explain(data []byte, at int, err error) string {
	found, _ := utf8.DecodeRune(data[at:])
	switch {
	case strings.ContainsRune("]}", found) && bytes.HasSuffix(bytes.TrimSpace(data[:at]), []byte(",")):
		return fmt.Sprintf("remove the comma before %q", found)
	case strings.ContainsRune("/#", found):
		return "JSON has no comments"
	case strings.ContainsRune("'‘’“”„", found):
		return fmt.Sprintf(`use straight double quotes ("), not %c`, found)
	case found >= utf8.RuneSelf:
		return fmt.Sprintf("unexpected character %#U", found)
	}
	return err.Error()
}
