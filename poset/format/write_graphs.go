package format

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

// dot uses the names as ids, unless one has a character that only a label can hold.
func (d diagram) dot() {
	label := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")
	labels := d.names(func(name string) string { return `"` + label.Replace(name) + `"` })
	ids, labelled := labels, false
	for element := range labels {
		labelled = labelled || strings.ContainsAny(d.p.Name(element), "\\\n&")
	}
	d.print("digraph {\n  rankdir=BT;\n")
	if labelled {
		ids = make([]string, len(labels))
	}
	for element := range ids {
		if labelled {
			ids[element] = "n" + strconv.Itoa(element)
			d.print("  ", ids[element], " [label=", labels[element], "];\n")
		} else {
			d.print("  ", ids[element], ";\n")
		}
	}
	for _, cover := range d.covers {
		d.print("  ", ids[cover[0]], " -> ", ids[cover[1]], ";\n")
	}
	d.print("}\n")
}

// quoteString spells a string that both JSON and Python read.
func quoteString(name string) string {
	var quoted strings.Builder
	for _, r := range name {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case !isPrintable(r):
			fmt.Fprintf(&quoted, `\u%04x`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

// json writes the node-link form of networkx.
func (d diagram) json() {
	names := d.names(quoteString)
	d.print(`{"directed": true, "multigraph": false, "graph": {},`, "\n", ` "nodes": [`)
	for element, name := range names {
		d.print(comma(element), "\n  ", `{"id": `, name, "}")
	}
	d.print("],\n", ` "links": [`)
	for i, cover := range d.covers {
		d.print(comma(i), "\n  ", `{"source": `, names[cover[0]], `, "target": `, names[cover[1]], "}")
	}
	d.print("]}\n")
}

// comma returns what comes before an item of a list.
func comma(place int) string { return ","[:min(place, 1)] }

// sage writes the argument (elements, relations) of Sage's Poset.
func (d diagram) sage() {
	names := d.names(quoteString)
	d.print("([", strings.Join(names, ", "), "],\n [")
	for i, cover := range d.covers {
		d.print(comma(i), "\n  [", names[cover[0]], ", ", names[cover[1]], "]")
	}
	d.print("])\n")
}

func (d diagram) graphML() {
	names := d.names(func(name string) string {
		var escaped strings.Builder
		_ = xml.EscapeText(&escaped, []byte(name)) // a Builder cannot fail
		return escaped.String()
	})
	d.print(xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n", `  <graph edgedefault="directed">`, "\n")
	for _, name := range names {
		d.print(`    <node id="`, name, `"/>`, "\n")
	}
	for _, cover := range d.covers {
		d.print(`    <edge source="`, names[cover[0]], `" target="`, names[cover[1]], `"/>`, "\n")
	}
	d.print("  </graph>\n</graphml>\n")
}

func (d diagram) bnlearn() {
	names := d.names(func(name string) string { return name })
	parents := make([][]int, len(names))
	for _, cover := range d.covers {
		parents[cover[1]] = append(parents[cover[1]], cover[0])
	}
	for child, name := range names {
		if d.print("[", name); len(parents[child]) > 0 {
			d.print("|", strings.Join(pick(names, parents[child]), ":"))
		}
		d.print("]")
	}
	d.print("\n")
}
