package draw

import (
	"math"
	"slices"
)

// chainScene stands the chains of P, G or Q on one line, a unit apart. Each step
// of a chain has its arrow, even one that the other arrows imply.
func (h *hasse) chainScene() scene {
	s := scene{nodes: make([]node, len(h.names)), arrows: true}
	for x, column := range h.columns {
		for y, element := range column {
			s.nodes[element] = node{at: point{float64(x), float64(y)}, name: h.names[element], width: dotSize, shape: dotShape}
			if y > 0 {
				s.edges = append(s.edges, edge{from: column[y-1], to: element})
			}
		}
	}
	for _, cover := range h.covers {
		e := edge{from: cover[0], to: cover[1]}
		if from, to := s.nodes[e.from].at, s.nodes[e.to].at; from.x != to.x {
			e.controls = h.detour(from, to)
			s.edges = append(s.edges, e)
		}
	}
	return s
}

// detour returns the control points of the flattest curve between two elements
// that clears all others, or nil if a straight line does. Along the bottom row it
// dips; otherwise it rises, if need be over the chains in between.
func (h *hasse) detour(from, to point) []point {
	const enough, tries = 0.3, 14
	span := math.Abs(to.x - from.x)
	if span <= 1 && math.Abs(to.y-from.y) <= 2 || h.clearance(from, from, to, to) >= enough {
		return nil
	}
	third := point{(to.x - from.x) / 3, (to.y - from.y) / 3}
	if from.y == 0 && to.y == 0 {
		dip := 0.3 + 0.25*math.Sqrt(span*span/2+span)
		return []point{{from.x + third.x/2, -dip}, {to.x - third.x/2, -dip}}
	}
	var best []point
	widest := -1.0
	for try, lift := 0, 0.3; try < tries; try, lift = try+1, lift*1.4 {
		top := max(from.y, to.y) + lift
		aside := math.Copysign(0.5, third.x)
		for _, controls := range [][]point{
			{from.plus(third).plus(point{0, lift}), to.plus(point{-third.x, lift - third.y})},
			{{from.x + third.x/2, top}, {to.x - third.x/2, top}},
			{{from.x + aside, from.y}, {to.x - aside, to.y}},
			{{from.x, top}, {to.x, top}},
		} {
			if room := h.clearance(from, controls[0], controls[1], to); room >= enough {
				return controls
			} else if room > widest {
				best, widest = controls, room
			}
		}
	}
	return best
}

// clearance returns how near a cubic curve comes to an element other than its ends.
func (h *hasse) clearance(from, first, second, to point) float64 {
	const samplesPerUnit, mostSamples = 12, 2000
	length := from.distance(first) + first.distance(second) + second.distance(to)
	samples, nearest := min(int(samplesPerUnit*length), mostSamples), 1.0
	for i := range samples {
		p := bezier(from, first, second, to, float64(i)/float64(samples))
		grid := point{math.Round(p.x), max(math.Round(p.y), 0)}
		if grid != from && grid != to && int(grid.y) < len(h.columns[int(grid.x)]) {
			nearest = min(nearest, p.distance(grid))
		}
	}
	return nearest
}

// alignColumns gives each column of P, G or Q one x on every level. A long cover
// between columns runs in a lane at the side of the column where it starts.
func (l *levelling) alignColumns(columns [][]int) {
	columnOf := map[int]int{}
	for i, column := range columns {
		for _, element := range column {
			columnOf[element] = i
		}
	}
	leaving := make([][][]int, len(columns)) // the bends of those covers
	within := make([][]int, len(columns))
	for _, path := range l.paths {
		from, bends := columnOf[path[0]], path[1:len(path)-1]
		if from == columnOf[path[len(path)-1]] {
			within[from] = append(within[from], bends...)
		} else if len(bends) > 0 {
			leaving[from] = append(leaving[from], bends)
		}
	}
	x, lastReach := 0, 0
	put := func(spots []int) {
		reach := 0
		for _, s := range spots {
			reach = max(reach, l.spots[s].reach)
		}
		x, lastReach = x+spacing(lastReach, reach), reach
		for _, s := range spots {
			l.spots[s].x = x
		}
	}
	for i, column := range columns {
		put(slices.Concat(column, within[i]))
		for _, bends := range leaving[i] {
			put(bends)
		}
	}
	l.moveToMargin()
}
