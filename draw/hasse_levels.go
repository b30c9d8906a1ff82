package draw

// A poset is laid out in levels, after Sugiyama, Tagawa and Toda:
//
//  1. An element's level is the length of the longest chain below it.
//  2. A cover that skips levels gets a bend on each, so that every link joins
//     neighbouring levels.
//  3. Each level is sorted by the mean place of the neighbours, in sweeps up and
//     down, and the order with the fewest crossings is kept.
//  4. Each spot moves towards its neighbours, as far as its own level allows.

import (
	"cmp"
	"math"
	"slices"

	"github.com/rivo/uniseg"
)

// A spot is an element or a bend. Places and widths are in characters.
type spot struct {
	level, x     int // all x have the same parity
	reach        int // the spot covers x-reach to x+reach
	below, above []int
}

// A levelling has the elements as its first spots, and then the bends.
type levelling struct {
	spots  []spot
	levels [][]int // the spots of each level, from left to right
	paths  [][]int // the spots along each cover
}

func (h *hasse) levelling() (*levelling, error) {
	l := &levelling{spots: make([]spot, len(h.names))}
	l.setLevels(h.covers)
	for _, cover := range h.covers {
		path := []int{cover[0]}
		for level := l.spots[cover[0]].level + 1; level < l.spots[cover[1]].level; level++ {
			path, l.spots = append(path, len(l.spots)), append(l.spots, spot{level: level})
		}
		if len(l.spots)-len(h.names) > mostBends {
			return nil, tooLargeToDraw("places where an edge passes a level", mostBends)
		}
		path = append(path, cover[1])
		for i, upper := range path[1:] {
			l.spots[path[i]].above = append(l.spots[path[i]].above, upper)
			l.spots[upper].below = append(l.spots[upper].below, path[i])
		}
		l.paths = append(l.paths, path)
	}
	for i, s := range l.spots {
		for len(l.levels) <= s.level {
			l.levels = append(l.levels, nil)
		}
		l.levels[s.level] = append(l.levels[s.level], i)
	}
	for element, name := range h.names {
		l.spots[element].reach = uniseg.StringWidth(visible(name))/2 + 1
	}
	return l, nil
}

func (l *levelling) setLevels(covers [][2]int) {
	below := make([][]int, len(l.spots))
	for _, cover := range covers {
		below[cover[1]] = append(below[cover[1]], cover[0])
	}
	var levelOf func(element int) int
	levelOf = func(element int) int {
		for _, lower := range below[element] {
			l.spots[element].level = max(l.spots[element].level, levelOf(lower)+1)
		}
		below[element] = nil // done
		return l.spots[element].level
	}
	for element := range below {
		levelOf(element)
	}
}

// sweep visits the levels upwards or downwards, with the neighbours that it has passed.
func (l *levelling) sweep(upwards bool, visit func(level []int, neighbours func(spot int) []int)) {
	for i := range l.levels {
		if upwards {
			visit(l.levels[i], func(s int) []int { return l.spots[s].below })
		} else {
			visit(l.levels[len(l.levels)-1-i], func(s int) []int { return l.spots[s].above })
		}
	}
}

func (l *levelling) untangle() {
	const sweeps = 12
	place, key := make([]int, len(l.spots)), make([]float64, len(l.spots))
	number := func(level []int) {
		for i, s := range level {
			place[s] = i
		}
	}
	for _, level := range l.levels {
		number(level)
	}
	var best [][]int
	for round, fewest := 0, math.MaxInt; round < sweeps && fewest > 0; round++ {
		if crossings := l.crossings(place); crossings < fewest {
			best, fewest = make([][]int, len(l.levels)), crossings
			for i, level := range l.levels {
				best[i] = slices.Clone(level)
			}
		}
		l.sweep(round%2 == 0, func(level []int, neighbours func(int) []int) {
			var linked []int // the others keep their places
			for _, s := range level {
				if key[s] = 0; len(neighbours(s)) > 0 {
					linked = append(linked, s)
				}
				for _, other := range neighbours(s) {
					key[s] += float64(place[other]) / float64(len(neighbours(s)))
				}
			}
			slices.SortStableFunc(linked, func(a, b int) int { return cmp.Compare(key[a], key[b]) })
			for i, s := range level {
				if len(neighbours(s)) > 0 {
					level[i], linked = linked[0], linked[1:]
				}
			}
			number(level)
		})
	}
	l.levels = best
}

// crossings counts the pairs of links that cross.
func (l *levelling) crossings(place []int) (total int) {
	for _, level := range l.levels {
		var ends []int // of the links from the spots so far, sorted
		for _, s := range level {
			for _, upper := range l.spots[s].above {
				notBeyond, _ := slices.BinarySearch(ends, place[upper]+1)
				total += len(ends) - notBeyond
			}
			for _, upper := range l.spots[s].above {
				at, _ := slices.BinarySearch(ends, place[upper]+1)
				ends = slices.Insert(ends, at, place[upper])
			}
		}
	}
	return total
}

// spread gives each spot its x. With medians lines come out straight, as text
// needs; with means the picture is symmetric.
func (l *levelling) spread(medians bool) {
	const sweeps = 9
	for _, level := range l.levels {
		l.pack(level, make([]float64, len(level)))
	}
	for round := range sweeps {
		l.sweep(round%2 == 0, func(level []int, neighbours func(int) []int) {
			wanted := make([]float64, len(level))
			for i, s := range level {
				others := neighbours(s)
				if !medians && round >= sweeps/2 {
					others = slices.Concat(l.spots[s].below, l.spots[s].above)
				}
				wanted[i] = l.middle(s, others, medians)
			}
			l.pack(level, wanted)
		})
	}
	l.moveToMargin()
}

func (l *levelling) middle(s int, others []int, median bool) float64 {
	if len(others) == 0 {
		return float64(l.spots[s].x)
	}
	xs, sum := make([]int, len(others)), 0
	for i, other := range others {
		xs[i], sum = l.spots[other].x, sum+l.spots[other].x
	}
	if slices.Sort(xs); median {
		return float64(xs[(len(xs)-1)/2]+xs[len(xs)/2]) / 2
	}
	return float64(sum) / float64(len(xs))
}

// pack puts a level as near the wanted places as it can be without overlaps: spots
// that would collide are pooled into a group, which stands at their mean.
func (l *levelling) pack(level []int, wanted []float64) {
	type group struct {
		size int
		sum  float64
	}
	mean := func(g group) float64 { return g.sum / float64(g.size) }
	var groups []group
	offsets := make([]int, len(level))
	for i, s := range level {
		if i > 0 {
			offsets[i] = offsets[i-1] + spacing(l.spots[level[i-1]].reach, l.spots[s].reach)
		}
		g := group{1, wanted[i] - float64(offsets[i])}
		for ; len(groups) > 0 && mean(groups[len(groups)-1]) > mean(g); groups = groups[:len(groups)-1] {
			g = group{g.size + groups[len(groups)-1].size, g.sum + groups[len(groups)-1].sum}
		}
		groups = append(groups, g)
	}
	i := 0
	for _, g := range groups {
		for range g.size {
			l.spots[level[i]].x = 2*int(math.Floor(mean(g)/2+0.5)) + offsets[i]
			i++
		}
	}
}

// spacing returns the even distance between neighbours of these reaches.
func spacing(left, right int) int { return (left + right + 4) &^ 1 }

func (l *levelling) moveToMargin() {
	least := math.MaxInt
	for _, s := range l.spots {
		least = min(least, s.x-s.reach)
	}
	for i := range l.spots {
		l.spots[i].x -= least
	}
}

// levelScene joins the top of each element to the bottom of those that cover it.
func (h *hasse) levelScene() (scene, error) {
	l, err := h.levelling()
	if err != nil {
		return scene{}, err
	}
	l.untangle()
	l.spread(false)
	const leastRise, mostRise, steepness = 1.2, 4, 0.2
	heights := make([]float64, len(l.levels)+1)
	for i, level := range l.levels {
		widest := 0
		for _, s := range level {
			for _, upper := range l.spots[s].above {
				widest = max(widest, l.spots[s].x-l.spots[upper].x, l.spots[upper].x-l.spots[s].x)
			}
		}
		heights[i+1] = heights[i] + min(max(leastRise, nodeHeight+steepness*characterWidth*float64(widest)), mostRise)
	}
	at := func(s int) point { return point{characterWidth * float64(l.spots[s].x), heights[l.spots[s].level]} }
	result := scene{levelled: true}
	for element, name := range h.names {
		result.nodes = append(result.nodes, node{at: at(element), name: name, label: visible(name), width: widthOf(visible(name))})
	}
	for i, path := range l.paths {
		e := edge{from: h.covers[i][0], to: h.covers[i][1]}
		for _, bend := range path[1 : len(path)-1] {
			e.via = append(e.via, at(bend).plus(point{0, -nodeHeight / 2}), at(bend).plus(point{0, nodeHeight / 2}))
		}
		result.edges = append(result.edges, e)
	}
	return result, nil
}
