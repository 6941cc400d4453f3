package sheets

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/cli/notebookfile"
)

// An object is a JSON object, kept whole so that unknown fields pass through.
type object map[string]any

// child returns the object under a key, or nil, which reads as empty.
func (o object) child(key string) object {
	child, _ := o[key].(map[string]any)
	return child
}

type notebook struct {
	fields object
	cells  []cell
}

type cell struct{ object }

func parseNotebook(content []byte) (notebook, error) {
	var n notebook
	if fault, found := errors.AsType[*json.SyntaxError](json.Unmarshal(content, new(json.RawMessage))); found {
		line := 1 + bytes.Count(content[:max(0, fault.Offset-1)], []byte("\n"))
		return n, fmt.Errorf("it is not a Jupyter notebook, which is a JSON file: line %d: %w", line, fault)
	}
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.UseNumber()
	err := decoder.Decode(&n.fields)
	cells, hasCells := n.fields["cells"].([]any)
	if err != nil || !hasCells || n.fields["nbformat"] != json.Number("4") || n.fields.child("metadata") == nil {
		return n, errors.New("it is not a Jupyter notebook of format 4, with cells and metadata")
	}
	for i, entry := range cells {
		fields, _ := entry.(map[string]any)
		c := cell{fields}
		source, isText := notebookfile.Text(fields["source"])
		if !isText || c.kind() == "" || c.child("metadata") == nil {
			return n, fmt.Errorf("cell %d lacks a cell_type, a source or metadata", i+1)
		}
		c.setSource(source)
		n.cells = append(n.cells, c)
	}
	return n, nil
}

// encode lays the file out as Jupyter does, so that saving it changes little.
func (n notebook) encode() ([]byte, error) {
	var content bytes.Buffer
	encoder := json.NewEncoder(&content)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(n.fields)
	return content.Bytes(), err
}

// digest sums up what an author or a student writes. Running a notebook leaves it the same.
func (n notebook) digest() string {
	hash := sha256.New()
	for _, c := range n.cells {
		grading := c.grading()
		points, _ := grading["points"].(json.Number)
		worth, _ := points.Float64() // JupyterLab saves 1.0 as 1
		_, _ = fmt.Fprintf(hash, "%q %q %v %v %v %v %v %v %v\n", c.kind(), c.source(), c.child("attachments"),
			grading["grade_id"], worth, c.is("grade"), c.is("solution"), c.is("locked"), c.is("task"))
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

func (c cell) kind() string {
	kind, _ := c.object["cell_type"].(string)
	return kind
}

func (c cell) source() string {
	source, _ := notebookfile.Text(c.object["source"])
	return source
}

func (c cell) setSource(source string) {
	lines := []any{}
	for line := range strings.Lines(source) {
		lines = append(lines, line)
	}
	c.object["source"] = lines
}

func (c cell) grading() object { return c.child("metadata").child("nbgrader") }

// is reports whether the cell has any of nbgrader's roles: grade, solution, locked or task.
func (c cell) is(roles ...string) bool {
	return slices.ContainsFunc(roles, func(role string) bool { return c.grading()[role] == true })
}
