package figure

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"pushsum/internal/base/printable"
	"pushsum/internal/output/chart"
	"pushsum/internal/output/notebook"
	"pushsum/internal/output/saving"
)

const (
	cssPixelsPerInch = 96
	screenDPI        = 2 * cssPixelsPerInch // sharp on dense screens
	printDPI         = 300
)

// Err returns the first mistake in the figure or in its frames, or nil.
func (f Figure) Err() error {
	_, err := f.page()
	return err
}

// Show displays the figure in the notebook, or fails the cell with its mistake.
// Outside a notebook it prints one line about the figure.
func (f Figure) Show() {
	page, err := f.page()
	var picture bytes.Buffer
	if err == nil && notebook.Running() {
		// Of all formats, only PNG shows in every viewer, and in untrusted notebooks.
		err = page.WritePNG(&picture, screenDPI)
	}
	if err != nil {
		notebook.Fail(err)
	}
	notebook.Show(notebook.Output{Text: describe(page), PNG: picture.Bytes(), Width: int(page.Width / vg.Inch * cssPixelsPerInch)})
}

func describe(page chart.Page) string {
	parts := make([]string, len(page.Charts))
	for i, c := range page.Charts {
		parts[i] = c.Y.Label + " against " + c.X.Label
		if c.Network != nil {
			parts[i] = fmt.Sprintf("a graph on %d vertices", len(c.Network.Names))
		} else if c.Heat != nil {
			parts[i] = c.Colour.Label + " over " + c.X.Label + " and " + c.Y.Label
		}
		for _, entry := range c.Legend {
			if entry.Flag || entry.Aloud {
				parts[i] += " (" + entry.Label + ")"
			}
		}
	}
	return printable.Line("[figure: " + strings.Join(parts, "; ") + "]")
}

// Save writes the figure to a file whose name ends in .svg, .png or .pdf, creates its
// folder, and says where it went: in the cell, or outside a notebook on standard error.
// If it cannot, it fails the cell and leaves an older file as it was.
func (f Figure) Save(path string) {
	page, err := f.page()
	if err != nil {
		notebook.Fail(err)
	}
	format := strings.TrimPrefix(filepath.Ext(path), ".")
	if err := saving.File(path, func(w io.Writer) error { return encode(w, page, format) }); err != nil {
		notebook.Fail(fmt.Errorf("figure: %w", err))
	}
}

// Write writes the figure in the format "svg", "png" (at 300 dots to the inch) or "pdf".
func (f Figure) Write(w io.Writer, format string) error {
	page, err := f.page()
	if err != nil {
		return err
	}
	if err := encode(w, page, format); err != nil {
		return fmt.Errorf("figure: %w", err)
	}
	return nil
}

func encode(w io.Writer, page chart.Page, format string) error {
	switch strings.ToLower(format) {
	case "svg":
		return page.WriteSVG(w)
	case "png":
		return page.WritePNG(w, printDPI)
	case "pdf":
		return page.WritePDF(w)
	}
	return fmt.Errorf("the format is %q, but must be svg, png or pdf", format)
}

// Draw fills a gonum/plot canvas with the figure, to combine it with other
// plots or to write it in another format.
func (f Figure) Draw(c draw.Canvas) error {
	page, err := f.page()
	if err == nil {
		page.Draw(c)
	}
	return err
}
