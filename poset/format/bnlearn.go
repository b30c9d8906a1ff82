package format

import (
	"strings"

	"github.com/ordercount/ordercount/poset"
)

// modelString strips what R prints around a string.
func modelString(s string) string {
	s = strings.TrimSpace(s)
	if rest, printed := strings.CutPrefix(s, `[1] "`); printed {
		return strings.TrimSuffix(rest, `"`)
	}
	return strings.Trim(s, `"`)
}

// isBnlearn recognises "[a][b|a]", and a lone "[a]", which is no list of pairs.
func isBnlearn(firstLine string) bool {
	inside, opened := strings.CutPrefix(modelString(firstLine), "[")
	node, rest, closed := strings.Cut(inside, "]")
	return opened && closed && node != "" && !strings.Contains(node, "[") &&
		(strings.HasPrefix(rest, "[") || rest == "" && !strings.ContainsAny(node, ",; \t"))
}

// readBnlearn reads a bracket for each node, which gives its parents after a bar:
// "[a][b][c|a:b]". A parent is below its child.
func readBnlearn(source string) (*poset.Poset, error) {
	type node struct{ written, parents string }
	var nodes []node
	g := newGraph(source)
	refuse := func(text, why string) error {
		return damaged(lineAt(source, max(strings.LastIndex(source, text), 0)), "%s %s", excerpt(text), why)
	}
	for rest := modelString(skipComments(source)); rest != ""; rest = skipComments(rest) {
		written, after, closed := strings.Cut(rest, "]")
		name, parents, _ := strings.Cut(strings.TrimPrefix(written, "["), "|")
		if !closed || strings.LastIndex(written, "[") != 0 || name == "" {
			return nil, refuse(rest, "should start with [node] or [node|parent:parent]")
		}
		if g.id(name) != len(nodes) {
			return nil, refuse(written+"]", "gives a node for the second time")
		}
		nodes, rest = append(nodes, node{written + "]", parents}), after
	}
	for child, n := range nodes {
		for name := range strings.FieldsFuncSeq(n.parents, func(r rune) bool { return r == ':' }) {
			parent, found := g.find(name)
			if !found {
				return nil, refuse(n.written, "has the parent "+excerpt(name)+", which has no bracket of its own")
			}
			g.relate(parent, child)
		}
	}
	return g.poset()
}
