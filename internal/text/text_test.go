package text

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encodings() map[string]encoding.Encoding {
	return map[string]encoding.Encoding{
		"UTF-8":            unicode.UTF8,
		"UTF-8, marked":    unicode.UTF8BOM,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE, marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE, marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE, marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE, marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":     charmap.Windows1252,
	}
}

func encode(t *testing.T, e encoding.Encoding, s string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(s)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEveryEncodingAndLineEnd(t *testing.T) {
	want := strings.Repeat("café œuf\n\nb €\n", 500) + "é"
	for name, e := range encodings() {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved := encode(t, e, strings.ReplaceAll(want, "\n", end))
			for _, source := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
				if got, err := io.ReadAll(NewReader(source)); err != nil || string(got) != want {
					t.Errorf("%s with %q: got %.40q, %v", name, end, got, err)
				}
			}
		}
	}
}

func TestOddInput(t *testing.T) {
	for saved, want := range map[string]string{
		"":                         "",
		"a":                        "a",
		"\ufeffa\n\ufeffb":         "a\nb",
		"\x81\x8d":                 "\u0081\u008d",
		"ab\x00c\n":                "ab\x00c\n",
		"\xb1\x03\xb2\x03\x0a\x00": "αβ\n",
	} {
		if got, err := io.ReadAll(NewReader(strings.NewReader(saved))); err != nil || string(got) != want {
			t.Errorf("%q: got %q, %v; want %q", saved, got, err, want)
		}
	}
}

// silentPeer stands for a program that has sent a line and awaits the answer.
type silentPeer struct{ t *testing.T }

func (p silentPeer) Read([]byte) (int, error) {
	p.t.Error("read past the end of the line")
	return 0, io.EOF
}

func TestDoesNotReadPastALine(t *testing.T) {
	for name, e := range encodings() {
		for _, line := range []string{"\n", "1\n", "é\n", "1\r", "12\r\n"} {
			source := io.MultiReader(strings.NewReader(encode(t, e, line)), silentPeer{t})
			want := strings.TrimRight(line, "\r\n") + "\n"
			got := make([]byte, len(want))
			if _, err := io.ReadFull(NewReader(source), got); err != nil || string(got) != want {
				t.Errorf("%s, %q: got %q, %v", name, line, got, err)
			}
		}
	}
}

func TestPassesOnErrors(t *testing.T) {
	source := iotest.TimeoutReader(strings.NewReader("a"))
	if got, err := io.ReadAll(NewReader(source)); string(got) != "a" || !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("got %q, %v", got, err)
	}
}
