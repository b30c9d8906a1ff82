//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// clone is the top of the repository, from this package's folder.
const clone = "../.."

// A page is a Markdown file, split into its fenced blocks and the rest.
type page struct {
	name   string // from the top of the repository
	blocks []codeBlock
	prose  []pageLine
}

type pageLine struct {
	number int
	text   string
}

// A codeBlock is fenced code. Its opening fence gives a language, and may give a file name.
type codeBlock struct {
	number         int
	language, file string
	lines          []pageLine
}

// readPages reads the pages that match some patterns.
func readPages(t *testing.T, patterns ...string) []page {
	t.Helper()
	var pages []page
	for _, pattern := range patterns {
		paths, err := filepath.Glob(filepath.Join(clone, pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no page matches %s (error: %v)", pattern, err)
		}
		for _, path := range paths {
			pages = append(pages, readPage(t, strings.TrimPrefix(path, clone+"/")))
		}
	}
	return pages
}

func readPage(t *testing.T, name string) page {
	t.Helper()
	p := page{name: name}
	var open *codeBlock
	for i, text := range strings.Split(readFromClone(t, name), "\n") {
		info, isFence := strings.CutPrefix(strings.TrimSpace(text), "```")
		switch {
		case isFence && open == nil:
			open = &codeBlock{number: i + 1}
			open.language, open.file, _ = strings.Cut(info, " ")
		case isFence:
			p.blocks, open = append(p.blocks, *open), nil
		case open != nil:
			open.lines = append(open.lines, pageLine{i + 1, text})
		default:
			p.prose = append(p.prose, pageLine{i + 1, text})
		}
	}
	if open != nil {
		t.Fatalf("%s:%d: the block is never closed", name, open.number)
	}
	return p
}

func readFromClone(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(clone, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func (b codeBlock) text() string {
	var text strings.Builder
	for _, line := range b.lines {
		text.WriteString(line.text + "\n")
	}
	return text.String()
}
