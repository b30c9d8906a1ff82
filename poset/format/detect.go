package format

import (
	"bufio"
	"slices"
	"strings"

	"github.com/ordercount/ordercount/poset"
)

// directive opens a comment that names the format of the rest.
const directive = "# format: "

// readAll streams digraph6, and reads any other text whole.
func readAll(in *bufio.Reader, size int64, f Format, yield func(*poset.Poset) bool) error {
	if f == "" {
		f = Auto
	}
	if f == Digraph6 || f == Auto && startsDigraph6(in) {
		return readDigraph6(in, yield)
	}
	source, err := slurp(in, size)
	if err != nil {
		return err
	}
	if f == Auto {
		if f, err = detect(source); err != nil {
			return err
		}
	}
	var p *poset.Poset
	switch f {
	case DOT:
		return readDOT(source, false, yield)
	case cautiousDOT:
		return readDOT(source, true, yield)
	case Digraph6:
		return readDigraph6(bufio.NewReader(strings.NewReader(source)), yield)
	default:
		p, err = readOne(source, f)
	}
	if err == nil {
		yield(p)
	}
	return err
}

// What detect returns in place of DOT and JSON: these refuse what is doubtful.
const (
	cautiousDOT     Format = "detected dot"
	cautiousLiteral Format = "detected literal"
)

func readOne(source string, f Format) (*poset.Poset, error) {
	switch {
	case f == GraphML:
		return readGraphML(source)
	case f == Bnlearn:
		return readBnlearn(source)
	case f == JSON, f == Sage, f == cautiousLiteral, (f == Matrix || f == Pairs) && isLiteral(source):
		return readLiteral(source, f)
	}
	return readTable(source, f)
}

// detect tells the family of a text. It returns Auto for a table, whose layout
// shows only once it is cut into cells.
func detect(source string) (Format, error) {
	first, _, _ := strings.Cut(source, "\n")
	if name, ok := strings.CutPrefix(first, directive); ok && slices.Contains(Formats(), Format(name)) {
		return Format(name), nil
	}
	body := skipComments(source)
	first, _, _ = strings.Cut(body, "\n")
	if name := foreignFormat(source, first); name != "" {
		return "", damaged(0, "this looks like %s, which cannot be read; save the graph as pairs, GraphML or DOT", name)
	}
	switch {
	case body == "":
		return Auto, nil
	case isDOT(source):
		return cautiousDOT, nil
	case strings.HasPrefix(body, "<?xml"), strings.HasPrefix(body, "<!"), strings.HasPrefix(body, "<graphml"):
		return GraphML, nil
	case isBnlearn(first):
		return Bnlearn, nil
	case isLiteral(source):
		return cautiousLiteral, nil
	case body[0] == '&' && isCode(strings.TrimSpace(first[1:])), strings.HasPrefix(body, digraph6Header):
		return Digraph6, nil
	}
	return Auto, nil
}

// foreignFormat names a graph format that might otherwise pass for a table.
func foreignFormat(source, firstLine string) string {
	words := strings.Fields(strings.ToLower(firstLine[:min(len(firstLine), 40)]))
	startsWith := func(first string, second ...string) bool {
		return len(words) > 1 && words[0] == first && slices.Contains(second, words[1])
	}
	directions := []string{"td", "tb", "bt", "lr", "rl", "td;", "tb;", "bt;", "lr;", "rl;"}
	switch {
	case strings.HasPrefix(source, "%%MatrixMarket"):
		return "Matrix Market"
	case len(words) > 0 && (words[0] == "*vertices" || words[0] == "*network"):
		return "Pajek"
	case startsWith("graph", "["), strings.HasPrefix(firstLine, `Creator "`):
		return "GML"
	case startsWith("graph", directions...) && !strings.Contains(source, "{"), startsWith("flowchart", directions...):
		return "Mermaid"
	case strings.HasPrefix(firstLine, ">>graph6<<"), strings.HasPrefix(firstLine, ">>sparse6<<"):
		return "an undirected graph from nauty"
	}
	return ""
}

// isComment reports whether a line, without its indentation, is a comment.
func isComment(line string) bool {
	return line != "" && (line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```"))
}

// skipComments drops the blanks and the comment lines at the start of a text.
func skipComments(s string) string {
	for s = strings.TrimLeft(s, " \t\n"); isComment(s); s = strings.TrimLeft(s, " \t\n") {
		_, s, _ = strings.Cut(s, "\n")
	}
	return s
}
