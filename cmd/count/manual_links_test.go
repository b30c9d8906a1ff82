//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestManualLinksResolve(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^ )#]*)(?:#([^ )]+))?`)
	code := regexp.MustCompile("`[^`]*`")
	for _, p := range readPages(t, "*.md", "docs/*.md", "testdata/*.md", "testdata/*/*.md") {
		for _, line := range p.prose {
			for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(line.text, ""), -1) {
				path, anchor, target := match[1], match[2], p.name
				if strings.Contains(path, "://") {
					continue
				}
				if path != "" {
					target = filepath.Join(filepath.Dir(p.name), path)
				}
				if _, err := os.Stat(filepath.Join(clone, target)); err != nil {
					t.Errorf("%s:%d: %v", p.name, line.number, err)
				} else if anchor != "" && !slices.Contains(readPage(t, target).anchors(), anchor) {
					t.Errorf("%s:%d: %s has no heading #%s", p.name, line.number, target, anchor)
				}
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := readFromClone(t, "README.md")
	for _, p := range readPages(t, "docs/*.md") {
		if !strings.Contains(readme, "]("+p.name+") |") {
			t.Errorf("the table in README.md lacks %s", p.name)
		}
	}
}

// anchors returns the names that GitHub gives to a page's headings.
func (p page) anchors() (anchors []string) {
	dropped := regexp.MustCompile(`^#+ |[^\pL\pN _-]`)
	for _, line := range p.prose {
		if strings.HasPrefix(line.text, "#") {
			anchors = append(anchors, strings.ReplaceAll(strings.ToLower(dropped.ReplaceAllString(line.text, "")), " ", "-"))
		}
	}
	return anchors
}
