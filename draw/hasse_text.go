package draw

// Between two levels, the links that leave one spot form a net: a stem that rises
// from the spot, a horizontal bar on a track, and a riser to a port of each spot
// above. No two nets share a port, and a vertical line passes over a bar without a
// joint, so lines that touch always belong to one lower element:
//
//	[ c ]   [d]
//	 │ ╰─────┤
//	[a]     [b]
//
// If a riser stands over another net's stem, its bar must be on a higher track.
// Stems and ports use only every other column, so where these demands form a
// cycle, a riser can always step aside into a free one.

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

// The directions in which lines leave a character.
const (
	goesUp = 1 << iota
	goesDown
	goesLeft
	goesRight
)

type net struct {
	stem   int
	risers []*int // the columns of its ports
	track  int    // from 1, upwards; 0 if it has none yet
}

func (n *net) span() (left, right int) {
	left, right = n.stem, n.stem
	for _, x := range n.risers {
		left, right = min(left, *x), max(right, *x)
	}
	return left, right
}

func (h *hasse) writeText(w io.Writer) error {
	l, err := h.levelling()
	if err != nil {
		return err
	}
	for element := range h.names {
		s := &l.spots[element]
		s.reach = max(s.reach, len(s.below)&^1+1) // room for the ports
	}
	if h.columns != nil {
		l.alignColumns(h.columns)
	} else {
		l.untangle()
		l.spread(true)
	}
	const mostArea = 1 << 24
	ports, width, height := l.ports(), 0, 0
	nets, tracks := make([][]*net, len(l.levels)), make([]int, len(l.levels))
	for _, s := range l.spots {
		width = max(width, s.x+s.reach+2)
	}
	for i, level := range l.levels {
		nets[i] = l.nets(level, ports)
		tracks[i] = route(nets[i])
		if height += 1 + tracks[i]; height*width > mostArea {
			return tooLargeToDraw("characters", mostArea)
		}
	}
	out := bufio.NewWriter(w)
	for i, level := range slices.Backward(l.levels) {
		if len(nets[i]) > 0 {
			writeNets(out, nets[i], tracks[i], width)
		}
		h.writeLevel(out, l, level, ports)
	}
	if len(l.levels) == 0 {
		out.WriteString("∅\n")
	}
	return out.Flush()
}

// ports returns, for each spot, the column at which each link from below arrives.
func (l *levelling) ports() [][]int {
	ports := make([][]int, len(l.spots))
	for i, s := range l.spots {
		slices.SortFunc(s.below, func(a, b int) int { return cmp.Compare(l.spots[a].x, l.spots[b].x) })
		n := len(s.below)
		first := s.x - (n-1)&^1
		if n > 0 && n%2 == 0 && l.spots[s.below[n/2]].x <= s.x {
			first -= 2 // the middle port is for the link that is nearer
		}
		for j := range n {
			ports[i] = append(ports[i], first+2*j)
		}
	}
	return ports
}

func (l *levelling) nets(level []int, ports [][]int) (nets []*net) {
	for _, s := range level {
		n := &net{stem: l.spots[s].x}
		for _, upper := range l.spots[s].above {
			n.risers = append(n.risers, &ports[upper][slices.Index(l.spots[upper].below, s)])
		}
		if len(n.risers) > 0 {
			nets = append(nets, n)
		}
	}
	return nets
}

// route puts each net on the lowest track that it may have, and returns their number.
func route(nets []*net) int {
	byStem := map[int]*net{}
	for _, n := range nets {
		byStem[n.stem] = n
	}
	var taken [][][2]int // the spans on each track
	const underWay = -1
	var place func(n *net)
	place = func(n *net) {
		n.track = underWay
		track := 1
		for _, x := range n.risers {
			other := byStem[*x]
			if other == nil || other == n {
				continue
			}
			if other.track == 0 {
				place(other)
			}
			if other.track == underWay {
				*x++
			}
			track = max(track, other.track+1)
		}
		left, right := n.span()
		for ; track <= len(taken); track++ {
			if left == right || !slices.ContainsFunc(taken[track-1], func(s [2]int) bool { return s[0] <= right && left <= s[1] }) {
				break
			}
		}
		if track > len(taken) {
			taken = append(taken, nil)
		}
		if n.track = track; left < right {
			taken[track-1] = append(taken[track-1], [2]int{left, right})
		}
	}
	// Bars that lead right cross least if the rightmost is lowest, and conversely.
	key := func(n *net) int {
		if left, right := n.span(); right-n.stem > n.stem-left {
			return -n.stem
		}
		return n.stem
	}
	for _, n := range slices.SortedFunc(slices.Values(nets), func(a, b *net) int { return cmp.Compare(key(a), key(b)) }) {
		if n.track == 0 {
			place(n)
		}
	}
	return len(taken)
}

func writeNets(out *bufio.Writer, nets []*net, tracks, width int) {
	glyphs := []rune(" ╵╷│╴╯╮┤╶╰╭├─┴┬┼")
	for track := tracks; track > 0; track-- {
		row := make([]int, width)
		for _, n := range nets {
			if n.track == track {
				n.drawBar(row)
			}
		}
		for _, n := range nets {
			if left, right := n.span(); n.track > track || left == right {
				row[n.stem] = goesUp | goesDown
			}
			for _, x := range n.risers {
				if n.track < track {
					row[*x] = goesUp | goesDown
				}
			}
		}
		text := make([]rune, width)
		for x, directions := range row {
			text[x] = glyphs[directions]
		}
		out.WriteString(strings.TrimRight(string(text), " ") + "\n")
	}
}

func (n *net) drawBar(row []int) {
	left, right := n.span()
	for x := left; x < right; x++ {
		row[x] |= goesRight
		row[x+1] |= goesLeft
	}
	row[n.stem] |= goesDown
	for _, x := range n.risers {
		row[*x] |= goesUp
	}
}

func (h *hasse) writeLevel(out *bufio.Writer, l *levelling, level []int, ports [][]int) {
	column := 0
	for _, i := range slices.SortedFunc(slices.Values(level), func(a, b int) int { return cmp.Compare(l.spots[a].x, l.spots[b].x) }) {
		s, text := l.spots[i], "│"
		if i < len(h.names) {
			name := visible(h.names[i])
			room := max(2*s.reach-1-uniseg.StringWidth(name), 0)
			text = "[" + strings.Repeat(" ", room/2) + name + strings.Repeat(" ", room-room/2) + "]"
		} else if ports[i][0] != s.x {
			text = "╰╮"
		}
		out.WriteString(strings.Repeat(" ", max(s.x-s.reach-column, 0)) + text)
		column = s.x - s.reach + uniseg.StringWidth(text)
	}
	out.WriteByte('\n')
}
