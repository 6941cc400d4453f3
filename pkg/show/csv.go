package show

import (
	"fmt"
	"io"
	"os"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/frame"
	"pushsum/internal/output/framecsv"
	"pushsum/internal/output/saving"
)

// WriteCSV writes df with every digit, where gota's own WriteCSV keeps six
// decimals. Text that a spreadsheet would run as a formula or rewrite as a
// number, such as =A1 or 007, gets an apostrophe in front.
func WriteCSV(w io.Writer, df dataframe.DataFrame) error { return framecsv.Write(w, df) }

// SaveCSV writes df to a file as [WriteCSV] does, creates its folder, and says
// where it went: in the cell, or outside a notebook on standard error.
// If it cannot, it fails the cell and leaves an older file as it was.
func SaveCSV(path string, df dataframe.DataFrame) {
	failOn(df.Err)
	save(path, func(w io.Writer) error { return WriteCSV(w, df) })
}

func save(path string, write func(io.Writer) error) {
	if err := saving.File(path, write); err != nil {
		failf("%w", err)
	}
}

// ReadCSV reads a file with a header row, of at most 256 MiB, 30 million cells and
// 2,000 columns. Commas, semicolons or tabs part the columns, and with the last
// two a number may have a decimal comma. Rows that hold nothing are skipped.
// A file from [SaveCSV] comes back with the same types, bits and text.
func ReadCSV(path string) dataframe.DataFrame {
	file, err := os.Open(path)
	if err != nil {
		return frame.Fail(fmt.Errorf("show: %w", err))
	}
	defer func() { _ = file.Close() }()
	df, err := framecsv.Read(file)
	if err != nil {
		return frame.Fail(fmt.Errorf("show: cannot read %s: %w", path, err))
	}
	return df
}
