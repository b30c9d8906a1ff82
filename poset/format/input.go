package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"github.com/ordercount/ordercount/internal/text"
)

// decoded returns the text of r. A small file that is clean already skips the
// decoder, which would take longer than the parser.
func decoded(r io.Reader, size int64) io.Reader {
	const small = 1 << 20
	if size <= 0 || size > small {
		return text.NewReader(r)
	}
	whole := bufio.NewReaderSize(r, int(size)+1)
	raw, err := whole.Peek(int(size) + 1)
	if errors.Is(err, io.EOF) && utf8.Valid(raw) && bytes.IndexByte(raw, '\r') < 0 && bytes.IndexByte(raw, 0) < 0 &&
		!bytes.Contains(raw, []byte("\ufeff")) {
		return bytes.NewReader(raw)
	}
	return text.NewReader(whole)
}

// sizeOf returns the bytes in a file or a buffer, or 0 if they are unknown.
func sizeOf(r io.Reader) int64 {
	switch sized := r.(type) {
	case interface{ Len() int }:
		return int64(sized.Len())
	case fs.File:
		if info, err := sized.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func slurp(in *bufio.Reader, size int64) (string, error) {
	if err := checkBytes(int(min(size, maxBytes+1))); err != nil {
		return "", err
	}
	var whole strings.Builder
	whole.Grow(int(max(size, 0)))
	for {
		chunk, err := in.Peek(in.Size())
		if tooLong := checkBytes(whole.Len() + len(chunk)); tooLong != nil {
			return "", tooLong
		}
		if whole.Len() == 0 {
			if binary := checkText(chunk); binary != nil {
				return "", binary
			}
		}
		whole.Grow(len(chunk)) // doubles, where Write alone would add a quarter
		whole.Write(chunk)
		_, _ = in.Discard(len(chunk)) // cannot fail after Peek
		if errors.Is(err, io.EOF) {
			return strings.TrimSuffix(whole.String(), "\x1a"), nil // DOS ends a file with ^Z
		} else if err != nil {
			return "", err
		}
	}
}

// checkText refuses the start of a file that is not text.
func checkText(start []byte) error {
	switch head := string(start[:min(len(start), 512)]); {
	case strings.HasPrefix(head, "PK\x03\x04"):
		return damaged(0, "this is a workbook or a zip archive; save the sheet as CSV")
	case strings.HasPrefix(head, "\x1f"):
		return damaged(0, "this is a compressed file; unpack it first")
	case strings.ContainsFunc(head, func(r rune) bool { return r < '\t' }):
		return damaged(0, "this is not a text file")
	case strings.Contains(head, "\x1b["):
		return damaged(0, "the text has a terminal's colour codes; save it without them")
	}
	return nil
}
