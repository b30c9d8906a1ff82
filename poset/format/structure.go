package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ordercount/ordercount/poset"
)

// A structureReader finds the poset in a parsed literal.
type structureReader struct {
	*graph
	source   string
	format   Format
	declared bool // the elements were listed, so the relations may name no others
}

func readLiteral(source string, f Format) (*poset.Poset, error) {
	v, err := parseLiteral(source)
	if err != nil {
		return nil, err
	}
	r := &structureReader{graph: newGraph(source), source: source, format: f}
	switch {
	case v.isScalar():
		return nil, r.refuse(v, "is neither a list of pairs nor a dictionary")
	case v.kind == dictionary && f != Matrix:
		return r.dictionary(v)
	case len(v.items) == 0 && v.text[0] != '{' && f == cautiousLiteral:
		return nil, ambiguous([]Format{Sage}, r.line(v), "an empty list of pairs may be the empty poset, or hide unrelated elements")
	case f == Matrix || f != Pairs && isMatrixLiteral(v):
		return r.matrixOrPairs(v)
	case isElementsAndPairs(v):
		return r.nodesAndLinks(v.items[0], v.items[1])
	case len(v.items) == 2 && all(v.items, value.isScalar):
		v.items = []value{v}
	}
	return r.pairs(r.withoutHeader(v))
}

// withoutHeader drops a first pair such as ["from", "to"], and turns the others as it says.
func (r *structureReader) withoutHeader(v value) value {
	if r.format != cautiousLiteral || len(v.items) < 2 || !all(v.items, func(pair value) bool { return pair.kind == list && len(pair.items) == 2 }) {
		return v
	}
	titles, body := []string{v.items[0].items[0].text, v.items[0].items[1].text}, v.items[1:]
	isTitle := func(end value) bool { return slices.Contains(titles, end.text) }
	h, _ := recognise(titles)
	if !h.directed || slices.ContainsFunc(body, func(pair value) bool { return slices.ContainsFunc(pair.items, isTitle) }) {
		return v
	}
	for _, pair := range body {
		pair.items[0], pair.items[1] = pair.items[h.lower], pair.items[h.upper]
	}
	v.items = body
	return v
}

func (r *structureReader) line(v value) int { return lineAt(r.source, int(v.offset)) }

func (r *structureReader) refuse(v value, why string) error {
	return damaged(r.line(v), "%s %s", excerpt(v.text), why)
}

// isMatrixLiteral reports whether the rows hold entries, and are not just pairs.
func isMatrixLiteral(v value) bool {
	entries, cells := 0, 0
	for _, row := range v.items {
		cells += len(row.items)
		if len(row.items) != 2 || len(v.items) == 2 {
			entries += count(row.items, func(e value) bool { return e.kind == atom && truthOf(e.text) != notTruth })
		}
	}
	return entries > 0 && (entries == cells || cells > 4 && 4*entries >= 3*cells)
}

func (r *structureReader) matrixOrPairs(v value) (*poset.Poset, error) {
	p, err := r.matrix(v)
	if r.format != cautiousLiteral || len(v.items) != 2 || len(v.items[0].items) != 2 || !isNatural(v.items[0].items[0].text) {
		return p, err
	}
	asPairs, pairsErr := r.pairs(v)
	return oneReading(r.line(v), p, err, asPairs, pairsErr)
}

func (r *structureReader) matrix(v value) (*poset.Poset, error) {
	var relations [][2]int
	for i, row := range v.items {
		if row.kind != list || len(row.items) != len(v.items) {
			return nil, r.refuse(row, "should be a row of "+strconv.Itoa(len(v.items))+" entries, since a matrix is square")
		}
		for j, entry := range row.items {
			if says := truthOf(entry.text); says == notTruth {
				return nil, r.refuse(entry, "is no entry of a matrix; those are 0 and 1, or true and false")
			} else if says == yes {
				relations = appendDoubling(relations, [2]int{i, j})
			}
		}
	}
	return build(len(v.items), nil, relations)
}

// isElementsAndPairs recognises the argument (elements, relations) of Sage's Poset.
func isElementsAndPairs(v value) bool {
	if len(v.items) != 2 || v.items[0].kind != list || v.items[1].kind != list {
		return false
	}
	elements, pairs := v.items[0].items, v.items[1].items
	return len(pairs) == 0 || all(pairs, func(pair value) bool { return len(pair.items) == 2 }) &&
		(len(elements) != 2 || slices.ContainsFunc(elements, func(e value) bool { return e.name() == pairs[0].items[0].name() }))
}

func (r *structureReader) pairs(v value) (*poset.Poset, error) {
	if err := r.addLinks(v, false); err != nil {
		return nil, err
	}
	return buildSorted(r.names, r.relations)
}

// addLinks adds a list of pairs, or of records such as {"source": 1, "target": 2}.
func (r *structureReader) addLinks(links value, byPlace bool) error {
	for _, link := range links.items {
		ends, err := r.ends(link)
		if err != nil {
			return err
		}
		var ids [2]int
		for i, end := range ends {
			id, found := r.find(end.name())
			if place, ok := natural(end.text); byPlace && end.kind == atom && ok {
				id, found = place, place < len(r.names)
			}
			if end.kind == dictionary || end.kind == atom && isMissing(end.text) || !found && r.declared {
				return r.refuse(end, "is not one of the elements")
			} else if !found {
				id = r.id(end.name())
			}
			ids[i] = id
		}
		r.relate(ids[0], ids[1])
	}
	return nil
}

func (r *structureReader) ends(link value) ([2]value, error) {
	items := link.items
	if link.kind == dictionary {
		if h, ok := recognise(keysOf(link)); ok {
			return [2]value{items[2*h.lower+1], items[2*h.upper+1]}, nil
		}
		return [2]value{}, r.refuse(link, `should have the keys "source" and "target", or "from" and "to"`)
	}
	// Sage and networkx print an edge's label after its ends.
	labelled := len(items) == 3 && (items[2].text == "None" || items[2].text == "{}" || items[2].kind == dictionary)
	if len(items) != 2 && !labelled {
		return [2]value{}, r.refuse(link, "should be a pair: a lower and an upper element")
	}
	return [2]value{items[0], items[1]}, nil
}

func keysOf(v value) []string {
	keys := make([]string, len(v.items)/2)
	for i := range keys {
		keys[i] = v.items[2*i].name()
	}
	return keys
}

func (r *structureReader) dictionary(v value) (*poset.Poset, error) {
	if directed, found := v.field("directed"); found && truthOf(directed.text) == no {
		return nil, damaged(r.line(directed), "the graph is undirected, so it does not say which elements are lower; save a DiGraph")
	}
	nodes, hasNodes := v.field("nodes", "elements", "vertices", "n")
	links, hasLinks := v.field("links", "edges", "relations", "covers", "cover_relations", "pairs", "arcs")
	if hasLinks && links.kind == list && !slices.ContainsFunc(links.items, value.isScalar) && (hasNodes || len(links.items) > 0) {
		if hasNodes {
			return r.nodesAndLinks(nodes, links)
		}
		return r.pairs(links)
	}
	keys := keysOf(v)
	if h, ok := recognise(keys); ok && h.directed && r.format == cautiousLiteral {
		return r.columns(v.items[2*h.lower+1], v.items[2*h.upper+1], keys)
	}
	return r.successors(v, keys)
}

// columns reads a data frame that was saved as a list for each column.
func (r *structureReader) columns(lower, upper value, keys []string) (*poset.Poset, error) {
	isKey := func(v value) bool { return slices.Contains(keys, v.name()) }
	if lower.kind != list || upper.kind != list || len(lower.items) != len(upper.items) ||
		slices.ContainsFunc(lower.items, isKey) || slices.ContainsFunc(upper.items, isKey) {
		return nil, ambiguous([]Format{JSON}, r.line(lower), "the keys look like the titles of columns, but these do not form pairs; they may be elements")
	}
	links := value{kind: list}
	for i := range lower.items {
		links.items = append(links.items, value{kind: list, items: []value{lower.items[i], upper.items[i]}})
	}
	return r.pairs(links)
}

// nodesAndLinks reads a list of elements, or their number, and a list of links.
func (r *structureReader) nodesAndLinks(nodes, links value) (*poset.Poset, error) {
	r.declared = true
	if n, ok := natural(nodes.text); ok {
		if err := checkSize(n, 0); err != nil {
			return nil, err
		}
		r.dense = n
		for i := range n {
			r.id(strconv.Itoa(i))
		}
	} else if nodes.kind != list {
		return nil, r.refuse(nodes, "should be the list of elements")
	}
	// Old networkx and D3 refer to named nodes by their place in the list.
	byPlace := len(nodes.items) > 0
	for i, node := range nodes.items {
		if node.kind == dictionary {
			id, found := node.field("id", "name", "key", "label")
			if !found {
				return nil, r.refuse(node, `should have the key "id"`)
			}
			node = id
		}
		if r.id(node.name()) != i {
			return nil, r.refuse(node, "is listed twice")
		}
		byPlace = byPlace && node.kind == quotedString && !isNatural(node.text)
	}
	if err := r.addLinks(links, byPlace); err != nil {
		return nil, err
	}
	return r.poset()
}

// successors reads a dictionary that gives, for each element, some above it.
func (r *structureReader) successors(v value, keys []string) (*poset.Poset, error) {
	for i, key := range keys {
		if r.id(key) != i {
			return nil, r.refuse(v.items[2*i], "is a key twice")
		}
	}
	linked := false // some key is above another
	for i := range keys {
		key, above := v.items[2*i], v.items[2*i+1]
		if above.isScalar() {
			return nil, r.refuse(above, "should be the list of elements above "+excerpt(key.text))
		}
		for j, upper := range above.items {
			if above.kind == dictionary && j%2 == 1 {
				if upper.kind != dictionary && upper.text != "{}" && upper.text != "None" {
					return nil, r.refuse(above, "should be the list of elements above "+excerpt(key.text))
				}
				continue
			}
			id := r.id(upper.name())
			if linked = linked || id < len(keys); id >= len(keys) && !upper.isScalar() && key.isScalar() {
				return nil, r.refuse(upper, "should be an element above "+excerpt(key.text))
			}
			r.relate(i, id)
		}
	}
	if r.format == cautiousLiteral && len(keys) == 2 && !linked && pattern(keys[0]) == "" &&
		len(v.items[1].items) == len(v.items[3].items) && len(v.items[1].items) > 1 {
		return nil, ambiguous([]Format{JSON}, r.line(v), `%s may be elements, or columns of pairs, which should be named "from" and "to"`,
			excerpt(strings.Join(keys, ", ")))
	}
	return buildSorted(r.names, r.relations)
}
