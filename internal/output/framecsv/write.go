// Package framecsv writes frames as CSV that keeps every digit and every
// column's type, and reads them back.
package framecsv

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"pushsum/internal/base/spreadsheet"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Write writes df with a header row. A float always has a point or an
// exponent, and text that could pass for another type is quoted, which
// encoding/csv cannot be asked to do.
func Write(w io.Writer, df dataframe.DataFrame) error {
	if df.Err != nil {
		return df.Err
	}
	out := bufio.NewWriter(w)
	fields := df.Names()
	for i, name := range fields {
		fields[i] = quote(spreadsheet.Guard(name))
	}
	for row := 0; ; row++ {
		line := strings.Join(fields, ",")
		if strings.Trim(line, ",") == "" && row > 0 {
			line = `""` + line // readers skip rows that hold nothing
		}
		if _, err := out.WriteString(line + "\n"); err != nil {
			return err
		}
		if row == df.Nrow() {
			return out.Flush()
		}
		for i := range fields {
			fields[i] = field(df.Elem(row, i))
		}
	}
}

func field(cell series.Element) string {
	switch {
	case cell.Type() == series.String:
		return quote(spreadsheet.Guard(cell.String()))
	case cell.Type() == series.Float:
		text := strconv.FormatFloat(cell.Float(), 'g', -1, 64)
		if !strings.ContainsAny(text, ".eIN") {
			text += ".0"
		}
		return text
	case cell.IsNA():
		return ""
	}
	return cell.String()
}

func quote(text string) string {
	_, isNumber := decimalPoint.plain(text)
	misleads := isNumber || typeOf(text) != series.String || strings.HasPrefix(strings.ToLower(text), separatorHint)
	if text != "" && !misleads && text == strings.TrimSpace(text) && utf8.ValidString(text) && !strings.ContainsAny(text, "\",;\t\r\n\ufeff") {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}
