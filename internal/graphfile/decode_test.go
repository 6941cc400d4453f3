package graphfile

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodings(t *testing.T) {
	const text, want = "Győr Pécs\nPécs Eger\n", "Eger-Pécs Győr-Pécs"
	in := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	const declared = `<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Győr"/></graph></graphml>`
	checkReadings(t, []reading{
		{name: "UTF-8 with a mark", text: "\ufeff" + text, want: want},
		{name: "UTF-16", text: in(utf16(unicode.LittleEndian), "\ufeff"+text), want: want},
		{name: "UTF-16 without a mark", text: in(utf16(unicode.LittleEndian), text), want: want},
		{name: "big-endian UTF-16 without a mark", text: in(utf16(unicode.BigEndian), text), want: want},
		{name: "UTF-32", text: in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text), want: want},
		{name: "UTF-16 cut short", text: in(utf16(unicode.LittleEndian), "\ufeff"+text) + "E", fault: "line 3"},
		{name: "a code page assumed", text: in(charmap.Windows1250, text), want: "Eger-Pécs Gyõr-Pécs", note: "Windows-1252"},
		{name: "a code page named", text: in(charmap.Windows1250, text), options: "encoding:windows-1250", want: want},
		{name: "Shift JIS", text: in(japanese.ShiftJIS, "表 東京\n"), options: "encoding:shift_jis", want: "東京-表"},
		{name: "declared", text: in(charmap.ISO8859_2, declared), want: "Győr"},
		{name: "bytes without a letter", text: "a\x81 a\x8d\n", want: "a\u0081-a\u008d"},
		{name: "mixed", text: "Pécs a\nP\xe9cs b\nP\xe9cs c\n", fault: "line 2: byte 0xE9"},
		{name: "unknown", text: text, options: "encoding:klingon", fault: `"klingon" is unknown`},
		{name: "line ends", text: "1 2\r\n2 3\r3 1\n\x1a", want: numbers},
		{name: "fenced", text: "```text\n1 2\n2 3\n3 1\n```\n", want: numbers},
		{name: "zero byte", text: "1 2\n2 3\n3 1\n1 3\x00\n", fault: "line 4: byte 0x00"},
		{name: "empty", text: "\ufeff \n", fault: "empty"},
	})
}

func TestPackedFiles(t *testing.T) {
	const text = "1 2\n2 3\n3 1\n"
	checkReadings(t, []reading{
		{name: "gzip", text: gzipped(text), want: numbers},
		{name: "two members", text: gzipped(text[:4]) + gzipped(text[4:]), want: numbers},
		{name: "twice", text: gzipped(gzipped(text)), want: numbers},
		{name: "three times", text: gzipped(gzipped(gzipped(text))), fault: "limit of 2 times"},
		{name: "cut short", text: gzipped(text)[:20], fault: "cut short"},
		{name: "workbook", text: "PK\x03\x04\x14\x00", fault: "save the sheet as CSV"},
		{name: "tar", text: gzipped(strings.Repeat("\x00", 257) + "ustar\x0000"), fault: "tar archive"},
	})
}

func TestEncodingNames(t *testing.T) {
	for name, want := range map[string]string{
		"cp1251": "Windows 1251", "Windows-1250": "Windows 1250", "cp852": "IBM Code Page 852", "IBM437": "IBM Code Page 437",
		"latin-1": "ISO 8859-1", "KOI8-R": "KOI8-R", "gbk": "GBK", "big5": "Big5", "euc-kr": "EUC-KR", "cp932": "Shift JIS",
	} {
		if got, err := namedEncoding(name); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s is %v, %v; want %s", name, got, err, want)
		}
	}
}
