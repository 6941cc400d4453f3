package sheets

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"strings"
)

// stampKey names the metadata that holds a sheet's digest as it was generated,
// which tells an old sheet from one that somebody has worked on.
const stampKey = "pushsum_sheet"

// makeSheet turns a solved notebook into the students' version.
func makeSheet(solved []byte) (notebook, error) {
	n, err := parseNotebook(solved)
	if err != nil {
		return n, err
	}
	metadata := n.fields.child("metadata")
	if language, _ := metadata.child("kernelspec")["language"].(string); language != "" && !strings.EqualFold(language, "go") {
		return n, fmt.Errorf("it is a notebook in %s, but the stubs are in Go", language)
	}
	anyRemoved := false
	for i, c := range n.cells {
		before := c.source()
		if err := c.removeAnswers(); err != nil {
			return n, fmt.Errorf("cell %d, %w", i+1, err)
		}
		anyRemoved = anyRemoved || c.source() != before
		c.clearOutputs()
		c.lock()
	}
	if !anyRemoved {
		return n, errors.New("it has no solution to remove; put each between the lines // BEGIN SOLUTION and // END SOLUTION")
	}
	delete(metadata, "widgets") // their saved state is output too
	delete(metadata, "celltoolbar")
	metadata[stampKey] = n.digest()
	return n, nil
}

func (n notebook) isUntouchedSheet() bool {
	return n.fields.child("metadata")[stampKey] == n.digest()
}

func (c cell) removeAnswers() error {
	isCode := c.kind() == "code"
	source, found, err := removeRegions(c.source(), isCode)
	if err != nil {
		return err
	}
	if c.is("solution") && !found[solution] {
		source = strings.Join(stub(isCode, ""), "\n") // the whole cell is the answer
	}
	c.setSource(source)
	// A picture that was pasted into an answer goes with it.
	maps.DeleteFunc(c.child("attachments"), func(name string, _ any) bool {
		return !strings.Contains(source, "attachment:"+name) && !strings.Contains(source, "attachment:"+url.PathEscape(name))
	})
	return nil
}

func (c cell) clearOutputs() {
	delete(c.child("metadata"), "execution")
	if c.kind() == "code" {
		c.object["outputs"], c.object["execution_count"] = []any{}, nil
	}
}

// lock keeps a student from deleting an answer cell or editing a check by accident.
func (c cell) lock() {
	if c.is("solution", "grade", "locked") {
		c.child("metadata")["deletable"] = false
		if !c.is("solution") {
			c.child("metadata")["editable"] = false
		}
	}
}
