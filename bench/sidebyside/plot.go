package main

import (
	"bytes"
	"fmt"
	"math"
	"time"
)

// A plot shows times, on a logarithmic scale, against a size.
type plot struct {
	name, title, axis string
	logarithmic       bool // the horizontal axis too
	xs                []int
	curves            []curve
}

// A curve has a time for each of the first few xs.
type curve struct {
	name    string
	times   []time.Duration
	missing bool
}

// pens has Okabe and Ito's colours, which survive colour blindness. Peers are dashed.
var pens = map[string]string{
	"auto":      `stroke="#000000" stroke-width="3.5"`,
	"skeleton":  `stroke="#0072b2"`,
	"sweep":     `stroke="#009e73"`,
	"split":     `stroke="#e69f00"`,
	"treewidth": `stroke="#56b4e9"`,
	"recursion": `stroke="#cc79a7"`,
	"naive":     `stroke="#999999"`,
	"linext":    `stroke="#d55e00" stroke-dasharray="7 4"`,
	"lecount":   `stroke="#7a3500" stroke-dasharray="2 4"`,
}

// The picture's size, and the edges of the area inside the axes.
const (
	width, height            = 800, 440
	left, right, top, bottom = 70, 610, 45, 385
)

func (p plot) svg() []byte {
	low, high := -3.0, 0.0 // powers of ten of a second
	for _, c := range p.curves {
		for _, t := range c.times {
			power := math.Log10(t.Seconds())
			low, high = min(low, power-0.1), max(high, power+0.1)
		}
	}
	y := func(power float64) float64 { return bottom - (bottom-top)*(power-low)/(high-low) }

	var out bytes.Buffer
	text := func(x, y float64, anchor, words string) {
		fmt.Fprintf(&out, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, words)
	}
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13">
<title>%s</title>
<rect width="100%%" height="100%%" fill="white"/>
<text x="%d" y="27" font-size="16">%[3]s</text>
`, width, height, p.title, left)
	for power := math.Ceil(low); power <= high; power++ {
		fmt.Fprintf(&out, `<path d="M%d %.1fH%d" stroke="#ddd"/>`+"\n", left, y(power), right)
		text(left-8, y(power)+4, "end", time.Duration(math.Round(math.Pow(10, power+9))).String())
	}
	for _, x := range p.xs {
		fmt.Fprintf(&out, `<path d="M%.1f %dv5" stroke="#444"/>`+"\n", p.x(x), bottom)
	}
	for i, x := range p.xs {
		if !p.logarithmic || i%2 == 0 {
			text(p.x(x), bottom+20, "middle", fmt.Sprint(x))
		}
	}
	fmt.Fprintf(&out, `<path d="M%d %dV%dH%d" stroke="#444" fill="none"/>`+"\n", left, top, bottom, right)
	text((left+right)/2, height-12, "middle", p.axis)
	for i, c := range p.curves {
		legend := top + 10 + 24*float64(i)
		fmt.Fprintf(&out, `<g stroke-width="1.8" fill="none"><path %s d="M%d %.0fh32`, pens[c.name], right+20, legend)
		var dots bytes.Buffer
		for j, t := range c.times {
			px, py := p.x(p.xs[j]), y(math.Log10(t.Seconds()))
			fmt.Fprintf(&out, "%c%.1f %.1f", "ML"[min(j, 1)], px, py)
			fmt.Fprintf(&dots, `<circle cx="%.1f" cy="%.1f" r="2"/>`, px, py)
		}
		fmt.Fprintf(&out, `"/><g %s style="stroke-dasharray:none">%s</g></g>`+"\n", pens[c.name], &dots)
		text(right+60, legend+4, "start", c.label())
	}
	return append(out.Bytes(), "</svg>\n"...)
}

func (p plot) x(value int) float64 {
	scale := func(v int) float64 {
		if p.logarithmic {
			return math.Log(float64(v))
		}
		return float64(v)
	}
	first, last := scale(p.xs[0]), scale(p.xs[len(p.xs)-1])
	return left + 10 + (right-left-20)*(scale(value)-first)/(last-first)
}

func (c curve) label() string {
	switch {
	case c.missing:
		return c.name + " (missing)"
	case c.name == "recursion":
		return "paper's recursion"
	}
	return c.name
}
