package format

// Digraph6 is defined in formats.txt of the nauty package. A line is "&", the
// number of vertices, and the adjacency matrix row by row. Each character holds
// six bits, high bit first, plus 63. Sage leaves out the "&".

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/ordercount/ordercount/internal/order"
	"github.com/ordercount/ordercount/poset"
)

const (
	digraph6Header = ">>digraph6<<"
	codeBias       = 63
	codeBits       = 6
	longSize       = '~' // opens a number of vertices above 62
)

func isCode[T string | []byte](code T) bool {
	for i := range len(code) {
		if code[i]-codeBias >= 1<<codeBits {
			return false
		}
	}
	return len(code) > 0
}

// startsDigraph6 waits for no more than the first line. A line without "&" might
// be a word, so all lines at hand must then be the codes of posets.
func startsDigraph6(in *bufio.Reader) bool {
	var head []byte
	var err error
	for err == nil && bytes.IndexByte(bytes.TrimSpace(head), '\n') < 0 && !endsLine(head) {
		if _, err = in.Peek(len(head) + 1); err == nil {
			head, _ = in.Peek(in.Buffered())
		}
	}
	head, _ = in.Peek(in.Buffered()) // a failed Peek may have moved the buffer
	const sample = 8
	lines := bytes.SplitN(bytes.TrimLeft(head, " \t\n"), []byte("\n"), sample)
	first := bytes.TrimPrefix(bytes.TrimSpace(lines[0]), []byte(digraph6Header))
	if len(first) > 0 && first[0] == '&' {
		return isCode(first[1:])
	}
	if len(lines) == 1 && errors.Is(err, bufio.ErrBufferFull) {
		return isCode(first) && first[0] == longSize
	}
	return isCode(first) && all(lines[:max(len(lines)-1, 1)], isBareDigraph6)
}

func endsLine(head []byte) bool {
	return bytes.HasSuffix(head, []byte("\n")) && len(bytes.TrimSpace(head)) > 0
}

func isBareDigraph6(line []byte) bool {
	if line = bytes.TrimSpace(line); len(line) == 0 {
		return true
	}
	var d digraph6Decoder
	_, err := d.decode(line)
	return err == nil && all(d.relations, func(r [2]int) bool { return r[0] != r[1] })
}

func readDigraph6(in *bufio.Reader, yield func(*poset.Poset) bool) error {
	var d digraph6Decoder
	for ended := false; !ended; {
		d.line++
		line, err := readLine(in)
		if ended = err != nil; ended && !errors.Is(err, io.EOF) {
			return err
		}
		line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte(digraph6Header)))
		if len(line) > 0 && line[0] != '#' {
			if p, err := d.decode(line); err != nil || !yield(p) {
				return err
			}
		}
	}
	return nil
}

// readLine returns a line that is valid until the next read.
func readLine(in *bufio.Reader) ([]byte, error) {
	line, err := in.ReadSlice('\n')
	if err == nil {
		return line, nil
	}
	long := bytes.Clone(line)
	for errors.Is(err, bufio.ErrBufferFull) {
		if tooLong := checkBytes(len(long)); tooLong != nil {
			return nil, tooLong
		}
		line, err = in.ReadSlice('\n')
		long = append(long, line...)
	}
	return long, err
}

type digraph6Decoder struct {
	line      int
	relations [][2]int // reused from line to line
}

func (d *digraph6Decoder) decode(line []byte) (*poset.Poset, error) {
	code := line
	if code[0] == '&' {
		code = code[1:]
	}
	if !isCode(code) {
		return nil, damaged(d.line, "%s is not digraph6, which is & and then characters from ? to ~", excerpt(string(line)))
	}
	n, code := decodeSize(code)
	if err := order.CheckSize(n); err != nil {
		return nil, fmt.Errorf("line %d: %w", d.line, err)
	}
	if want := (int64(n)*int64(n) + codeBits - 1) / codeBits; n < 0 {
		return nil, damaged(d.line, "the digraph6 code ends inside its number of elements")
	} else if int64(len(code)) != want {
		return nil, damaged(d.line, "the digraph6 code of %d elements needs %d characters after its size, and has %d "+
			"(graph6 is shorter, but has no directions)", n, want, len(code))
	}
	relations := d.relations[:0]
	row, column := 0, 0 // of the first bit of the character; column may run past the row
	for _, c := range code {
		for set := (c - codeBias) << (8 - codeBits); set != 0; {
			bit := bits.LeadingZeros8(set)
			set &^= 0x80 >> bit
			for column+bit >= n {
				row, column = row+1, column-n
			}
			relations = append(relations, [2]int{row, column + bit})
		}
		if column += codeBits; len(relations) > maxRelations {
			return nil, checkSize(n, len(relations))
		}
	}
	if d.relations = relations; len(relations) > 0 && row >= n {
		return nil, damaged(d.line, "the digraph6 code has bits set after the end of its matrix")
	}
	p, err := build(n, nil, relations)
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", d.line, err)
	}
	return p, nil
}

// decodeSize returns the number of vertices, or -1 if the code is too short.
func decodeSize(code []byte) (n int, rest []byte) {
	start, end := 0, 1
	if len(code) > 1 && code[0] == longSize && code[1] == longSize {
		start, end = 2, 8
	} else if code[0] == longSize {
		start, end = 1, 4
	}
	if len(code) < end {
		return -1, nil
	}
	var size int64
	for _, c := range code[start:end] {
		size = size<<codeBits | int64(c-codeBias)
	}
	return int(min(size, 1<<31-1)), code[end:]
}

func writeDigraph6(out *bytes.Buffer, p *poset.Poset) {
	n := p.Len()
	size := []byte{byte(n)}
	if n >= longSize-codeBias {
		size = []byte{longSize - codeBias, byte(n >> 12 & 63), byte(n >> 6 & 63), byte(n & 63)}
	}
	matrix := make([]byte, (n*n+codeBits-1)/codeBits)
	for lower, upper := range p.Covers() {
		bit := lower*n + upper
		matrix[bit/codeBits] |= 1 << (codeBits - 1 - bit%codeBits)
	}
	out.WriteByte('&')
	for _, c := range append(size, matrix...) {
		out.WriteByte(c + codeBias)
	}
	out.WriteByte('\n')
}
