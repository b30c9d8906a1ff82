package split

// The states are exactly the connected unions of upsets of inner elements that
// hold each source whose upper covers they hold. They are the leaves of a tree of
// decisions: take the highest undecided element that touches the set, and either
// ban it, with all that is below it, or add its upset.
//
// The leaves are counted by stochastic enumeration (Rubinstein, 2013), which is
// Knuth's estimate of a tree with a population in place of a single path: go down
// level by level, keep a random few of the nodes, and let each stand for those
// that were dropped. The random numbers are fixed, and so is the result.

import (
	"math"
	"math/rand/v2"
)

// A forecast holds totals over all states.
type forecast struct {
	states, terms float64
	coefficients  float64
	additions     float64 // of a coefficient of a term
	tests         float64 // of bits, to find least images
}

// The sets that make up a node of the tree of decisions.
const (
	chosenSet = iota
	bannedSet
	reachedSet
	setsPerNode
)

type estimator struct {
	*expander
	total forecast
}

// forecast estimates the size of the job, the better the larger the population.
func (c *core) forecast(population int) forecast {
	e := estimator{expander: newExpander(c)}
	random := rand.NewPCG(1, 2)
	nodes := newSets(4*population, setsPerNode*c.words)
	level, next := nodes.bits[:len(nodes.bits)/2], nodes.bits[len(nodes.bits)/2:]
	for count, weight := 1, 1.0; count > 0; level, next = next, level {
		children, keep := 0, min(count, population)
		weight = min(weight*float64(count)/float64(keep), math.MaxFloat32*math.MaxFloat32*math.MaxFloat32)
		for i := range keep {
			pick := (i*count + int(random.Uint64()>>33)%count) / keep
			children += e.decide(sets{nodes.words, level}.at(pick), next[children*nodes.words:], weight)
		}
		count = children
	}
	return e.total
}

// decide writes the children of a node and returns their number. It counts a leaf.
func (e *estimator) decide(parent set, children []uint64, weight float64) int {
	at := sets{e.words, parent}
	open := e.scratch.at(0)
	isRoot := !at.at(chosenSet).meets(e.all)
	if copy(open, at.at(reachedSet)); isRoot {
		copy(open, e.inner)
	}
	open.removeAll(at.at(chosenSet))
	open.removeAll(at.at(bannedSet))
	v := open.last()
	if v < 0 {
		if !isRoot {
			e.count(at.at(chosenSet), weight)
		}
		return 0
	}
	without, with := sets{e.words, children}, sets{e.words, children[len(parent):]}
	copy(without.bits, parent)
	copy(with.bits, parent)
	without.at(bannedSet).addAll(e.down.at(v))
	chosen := with.at(chosenSet)
	chosen.addAll(e.up.at(v))
	with.at(reachedSet).addAll(e.linked.at(v))
	copy(open, e.sources)
	open.removeAll(chosen)
	for source := range open.allIn(e.linked.at(v)) {
		if chosen.add(source); !e.up.at(source).within(chosen) {
			chosen.remove(source)
		} else if at.at(bannedSet).has(source) {
			return 1
		}
	}
	return 2
}

// count adds a state that stands for `weight` like it.
func (e *estimator) count(state set, weight float64) {
	terms, candidates := 0.0, e.scratch.at(0)
	copy(candidates, state)
	candidates.removeAll(e.sources)
	for v := candidates.firstIn(e.all); v >= 0; v = candidates.firstIn(e.all) {
		candidates.removeAll(e.up.at(v))
		terms++
	}
	length := float64(e.shapeOf(state).length)
	if m := e.minimiser; m != nil {
		m.tests = 0
		weight *= float64(m.minimise(state, nil)) / float64(m.order)
		e.total.tests += weight * terms * float64(m.tests+len(m.base))
	} else {
		weight *= e.twinShare(state)
	}
	e.total.states += weight
	e.total.terms += weight * terms
	e.total.coefficients += weight * length
	e.total.additions += weight * terms * length
}
