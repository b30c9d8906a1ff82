package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ordercount/ordercount/bench/internal/instance"
	"github.com/ordercount/ordercount/monoid"
	"github.com/ordercount/ordercount/poset"
	"github.com/ordercount/ordercount/poset/format"
)

// A subject is something to count.
type subject struct {
	name    string
	args    []string      // how count names it
	stdin   string        // a file for count's standard input, if any
	matrix  func() string // gives the peers' file; nil if it is too large for them
	residue string        // the count modulo 2^61 − 1, if it is known
	absent  bool          // its file was not found
}

const (
	peerElements    = 512     // the most that linext and lecount read
	longestArgument = 100_000 // bytes; Linux allows little more
)

// class returns the subject for a word's class.
func (b *bench) class(name, monoidName string, w []int) subject {
	text := instance.Spell(w)
	s := subject{name: name, args: []string{"class", monoidName, text}}
	if len(text) > longestArgument {
		s.args[2], s.stdin = "-", b.file(name, text+"\n")
	}
	if m, err := monoid.Parse(monoidName); b.check(err) && len(w) <= peerElements {
		s.matrix = func() string {
			return b.posetFile(name, format.Matrix, func() (*poset.Poset, error) { return m.ClassPoset(w) })
		}
	}
	return s
}

// generated returns the subject for a poset of package instance.
func (b *bench) generated(name string, f format.Format) subject {
	path := b.posetFile(name, f, func() (*poset.Poset, error) { return instance.Poset(name) })
	s := subject{name: name, args: []string{"poset", path}}
	if f == format.Matrix {
		s.matrix = func() string { return path }
	}
	return s
}

// words returns the rows of testdata/words.tsv with one of these suites or names.
func (b *bench) words(keys ...string) (subjects []subject) {
	for _, row := range b.rows("words.tsv", keys) {
		letters := slices.Compact(slices.Sorted(slices.Values([]byte(row["word"]))))
		var w []int
		for _, letter := range []byte(row["word"]) {
			w = append(w, slices.Index(letters, letter))
		}
		s := b.class(row["name"], row["monoid"], w)
		s.residue = row["residue"]
		subjects = append(subjects, s)
	}
	return subjects
}

// posetFiles is like words, for testdata/posets.tsv and the folder of instances.
func (b *bench) posetFiles(keys ...string) (subjects []subject) {
	for _, row := range b.rows("posets.tsv", keys) {
		path := filepath.Join(b.posets, row["name"]+".txt")
		_, err := os.Stat(path)
		subjects = append(subjects, subject{
			name: row["name"], args: []string{"poset", path}, matrix: func() string { return path },
			residue: row["residue"], absent: b.posets == "" || err != nil,
		})
	}
	return subjects
}

func (b *bench) rows(table string, keys []string) (rows []map[string]string) {
	text, err := os.ReadFile(filepath.Join(b.root, "testdata", table))
	b.check(err)
	lines := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for i := 1; i < len(lines); i++ {
		row := map[string]string{}
		header, cells := strings.Split(lines[0], "\t"), strings.Split(lines[i], "\t")
		for j := range min(len(header), len(cells)) {
			row[header[j]] = cells[j]
		}
		if (slices.Contains(keys, row["suite"]) || slices.Contains(keys, row["name"])) && b.only.MatchString(row["name"]) {
			rows = append(rows, row)
		}
	}
	return rows
}
