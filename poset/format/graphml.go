package format

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/ordercount/ordercount/poset"
)

type graphMLReader struct {
	*graph
	decoder  *xml.Decoder
	source   string
	open     []string // the elements around the current token
	graphs   int
	directed bool         // the default for edges
	declared map[int]bool // nodes that have an element of their own
	node     int          // the last of them
	nameKey  string       // the key under which igraph and others store names
	inLabel  bool
	labels   map[int]string
}

func readGraphML(source string) (*poset.Poset, error) {
	r := graphMLReader{
		graph: newGraph(source), decoder: xml.NewDecoder(strings.NewReader(source)), source: source,
		declared: map[int]bool{}, labels: map[int]string{},
	}
	// The text is UTF-8 by now, whatever it declares.
	r.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	for {
		token, err := r.decoder.Token()
		if errors.Is(err, io.EOF) {
			return r.finish()
		} else if syntax := new(xml.SyntaxError); errors.As(err, &syntax) {
			return nil, damaged(syntax.Line, "bad XML: %s", syntax.Msg)
		} else if err != nil {
			return nil, r.refuse("bad XML: %v", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if err := r.start(t); err != nil {
				return nil, err
			}
		case xml.EndElement:
			r.open, r.inLabel = r.open[:len(r.open)-1], false
		case xml.CharData:
			if r.inLabel && strings.TrimSpace(string(t)) != "" {
				r.labels[r.node], r.inLabel = string(t), false
			}
		}
	}
}

func (r *graphMLReader) refuse(reason string, args ...any) error {
	line, _ := r.decoder.InputPos()
	return damaged(line, reason, args...)
}

func attribute(e xml.StartElement, name string) (text string, found bool) {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value, true
		}
	}
	return "", false
}

func (r *graphMLReader) start(e xml.StartElement) error {
	parent := ""
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	} else if e.Name.Local != "graphml" {
		return r.refuse("this XML is <%s>, and only <graphml> can be read", e.Name.Local)
	}
	r.open = append(r.open, e.Name.Local)
	get := func(name string) string {
		text, _ := attribute(e, name)
		return text
	}
	switch parent + "/" + e.Name.Local {
	case "graphml/key":
		if title := get("attr.name"); get("for") == "node" && (title == "name" || title == "label" && r.nameKey == "") {
			r.nameKey = get("id")
		}
	case "graphml/graph", "node/graph", "edge/graph", "graph/hyperedge":
		if r.graphs++; r.graphs > 1 {
			return r.refuse("the GraphML must hold one graph, without groups or hyperedges")
		}
		r.directed = get("edgedefault") != "undirected"
	case "graph/node":
		id, found := attribute(e, "id")
		if r.node = r.id(id); !found || r.declared[r.node] {
			return r.refuse("the node has the id %s, but each needs an id of its own", excerpt(id))
		}
		r.declared[r.node] = true
	case "graph/edge":
		if says := truthOf(get("directed")); says == no || says != yes && !r.directed {
			return r.refuse("the edge is undirected, so it does not say which element is lower; save a directed graph")
		}
		r.relate(r.id(get("source")), r.id(get("target")))
	case "node/data":
		r.inLabel = r.nameKey != "" && get("key") == r.nameKey
	default:
		r.inLabel = e.Name.Local == "NodeLabel" && len(r.declared) > 0 // from yEd
	}
	return checkNesting(len(r.open), r.source, int(r.decoder.InputOffset()))
}

func (r *graphMLReader) finish() (*poset.Poset, error) {
	if r.graphs == 0 {
		return nil, damaged(0, "the GraphML has no <graph>")
	}
	for id, name := range r.names {
		if !r.declared[id] {
			offset := max(strings.Index(r.source, `"`+name+`"`), 0)
			return nil, damaged(lineAt(r.source, offset), "an edge ends at %s, which is not one of the nodes", excerpt(name))
		}
	}
	r.relabel(r.labels)
	return r.poset()
}
