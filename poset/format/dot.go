package format

// This DOT parser collects arrows as it goes, without a syntax tree, so that it can
// refuse deep nesting and huge products of subgraphs before they take memory.

import (
	"slices"
	"strings"

	"github.com/ordercount/ordercount/poset"
)

type dotParser struct {
	dotScanner
	*graph
	cautious  bool // refuse arrows that are not drawn as they are written
	labels    map[int]string
	subgraphs map[string][]int
	mentioned []int // the nodes in the order of the text, to find those of a subgraph
}

// edgeStyle holds the attributes that cast doubt on an arrow.
type edgeStyle struct{ dir, style string }

func readDOT(source string, cautious bool, yield func(*poset.Poset) bool) error {
	p := dotParser{dotScanner: dotScanner{source: source}, cautious: cautious}
	p.next()
	for {
		p.graph, p.labels, p.subgraphs, p.mentioned = newGraph(""), map[int]string{}, map[string][]int{}, nil
		p.keyword("strict")
		if start := p.start; p.keyword("graph") {
			return damaged(lineAt(source, start), "the graph is undirected, so it does not say which elements are lower; "+
				"write a digraph with ->, or in Sage use P.hasse_diagram().graphviz_string()")
		} else if !p.keyword("digraph") {
			p.expected("digraph")
		}
		if p.isID {
			p.next()
		}
		if p.block(1, edgeStyle{}); p.err != nil {
			return p.err
		}
		p.relabel(p.labels)
		if result, err := p.poset(); err != nil || !yield(result) {
			return err
		}
		if p.take(";"); p.is("") {
			return p.err
		}
	}
}

// block reads statements in braces.
func (p *dotParser) block(depth int, defaults edgeStyle) {
	if err := checkNesting(depth, p.source, p.start); err != nil {
		p.fail(err)
	}
	if !p.take("{") {
		p.expected("{")
	}
	for p.err == nil && !p.take("}") {
		switch {
		case p.is(""):
			p.expected("}")
		case p.take(";"):
		case p.keyword("edge"):
			p.attributes(&defaults)
		case p.keyword("node"), p.keyword("graph"):
			p.attributes(new(edgeStyle))
		default:
			p.statement(depth, defaults)
		}
		if depth == 1 {
			p.mentioned = p.mentioned[:0]
		}
	}
}

// statement reads a node, a subgraph, a chain of arrows or a setting.
func (p *dotParser) statement(depth int, style edgeStyle) {
	start, isNode := p.start, p.isID && (p.quoted || !strings.EqualFold(p.token, "subgraph"))
	if ahead := p.dotScanner; isNode {
		if ahead.next(); ahead.take("=") {
			ahead.identifier()
			p.dotScanner = ahead
			return
		}
	}
	lower, arrows := p.endpoint(depth, style), false
	for p.take("->") {
		upper := p.endpoint(depth, style)
		if err := checkSize(len(p.names), len(p.relations)+len(lower)*len(upper)); err != nil {
			p.fail(err)
			return
		}
		for _, a := range lower {
			for _, b := range upper {
				p.relate(a, b)
			}
		}
		lower, arrows = upper, true
	}
	if p.is("--") {
		p.expected("an arrow ->, since -- has no direction,")
	}
	if label := p.attributes(&style); label != "" && isNode && !arrows {
		for _, node := range lower {
			p.labels[node] = unescapeLabel(label, p.names[node])
		}
	}
	if arrows && p.cautious && p.err == nil {
		p.checkStyle(style, start)
	}
}

func (p *dotParser) checkStyle(s edgeStyle, start int) {
	if s.dir == "back" || s.dir == "both" {
		p.fail(ambiguous([]Format{DOT}, lineAt(p.source, start),
			"with dir=%s this arrow is not drawn as it is written; it can be read as written", s.dir))
	} else if strings.Contains(s.style, "invis") {
		p.fail(ambiguous([]Format{DOT}, lineAt(p.source, start),
			"this invisible arrow may be only for the layout; remove it, or have every arrow count"))
	}
}

// endpoint reads nodes joined by commas, or a subgraph, and returns the nodes.
func (p *dotParser) endpoint(depth int, defaults edgeStyle) []int {
	first := len(p.mentioned)
	if named := p.keyword("subgraph"); named || p.is("{") {
		name := ""
		if p.isID {
			name = p.identifier()
		}
		p.block(depth+1, defaults)
		nodes := slices.Concat(p.subgraphs[name], p.mentioned[first:])
		slices.Sort(nodes)
		if nodes = slices.Compact(nodes); name != "" {
			p.subgraphs[name] = nodes
		}
		return nodes
	}
	for more := true; more; more = p.take(",") {
		p.mentioned = append(p.mentioned, p.id(p.identifier()))
		for p.take(":") { // a port
			p.identifier()
		}
	}
	return p.mentioned[first:]
}

// attributes reads any lists of attributes into style, and returns the label.
func (p *dotParser) attributes(style *edgeStyle) (label string) {
	for p.take("[") {
		for p.err == nil && !p.take("]") {
			key := p.identifier()
			if !p.take("=") {
				p.expected("=")
			}
			switch text := p.identifier(); key {
			case "label":
				label = text
			case "dir":
				style.dir = text
			case "style":
				style.style = text
			}
			if !p.take(",") {
				p.take(";")
			}
		}
	}
	return label
}

func unescapeLabel(label, node string) string {
	if !strings.ContainsAny(label, `\&`) {
		return label
	}
	return strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\N`, node,
		"&amp;", "&", "&lt;", "<", "&gt;", ">", "&quot;", `"`).Replace(label)
}
