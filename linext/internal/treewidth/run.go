package treewidth

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/linext/internal/field"
)

// reportEvery is the work between two reports, in nanoseconds.
const reportEvery = 100e3

// An effort counts the work of a pass, which is the same for any primes.
type effort struct {
	steps      float64
	operations float64 // products of two coefficients
	terms      float64 // sums that they went into
}

func (e *effort) add(more effort) {
	e.steps += more.steps
	e.operations += more.operations
	e.terms += more.terms
}

// A pass runs a program in one field. Its workers take the integrals in order,
// and whoever first needs another step computes it. A polynomial is freed when
// its last reader is done.
type pass struct {
	*program
	kernel lanes.Kernel
	memory int64                           // the most bytes to hold
	report func(nanoseconds float64) error // called from any worker

	field  *field.Field
	tables *tables
	rates  rates
	room   int64 // the memory, in terms
	values []value
	next   atomic.Int64 // the first step that no worker has taken
	held   atomic.Int64 // terms

	mutex  sync.Mutex
	spare  []block // full ones, free for reuse
	peak   int64
	effort effort
	span   float64 // nanoseconds along the longest chain of steps
}

// valueTerms is the memory of a value, in terms.
const valueTerms = 4

type value struct {
	once       sync.Once
	polynomial polynomial
	err        error
	reads      atomic.Int32
	span       float64
}

// run returns the residues of the count.
func (p *pass) run(primes []uint64, workers int) ([]uint64, error) {
	p.room = p.memory / termBytes(field.Width(p.kernel, len(primes)))
	if err := p.hold(tableNumbers(p.elements) + len(p.steps)*valueTerms); err != nil {
		return nil, err
	}
	p.field, p.rates = field.New(p.kernel, primes), ratesFor(p.kernel, len(primes))
	p.tables = newTables(p.field, p.elements)
	p.values = make([]value, len(p.steps))
	var group errgroup.Group
	for range workers - 1 {
		group.Go(p.work)
	}
	err := p.work()
	if other := group.Wait(); err == nil {
		err = other
	}
	if err != nil {
		return nil, err
	}
	last := &p.values[len(p.values)-1]
	p.span = last.span
	count := make([]uint64, p.field.Width)
	for _, volume := range last.polynomial { // a constant, and empty if every prime divides it
		p.field.Scale(count, volume.coefficients, p.tables.factorials, p.elements, 0)
	}
	return p.field.Residues(count), nil
}

func (p *pass) work() error {
	w := &worker{pass: p, sum: accumulator{Field: p.field, tables: p.tables}}
	for {
		i := int(p.next.Add(1) - 1)
		if i >= len(p.steps) {
			return w.flush()
		}
		if p.steps[i].kind == integralStep || i == len(p.steps)-1 {
			if err := w.need(int32(i)); err != nil {
				p.next.Store(int64(len(p.steps)))
				return err
			}
		}
	}
}

var errMemory = errors.New("treewidth: the pass exceeds its memory")

// hold accounts for the memory of more terms, or of fewer.
func (p *pass) hold(terms int) error {
	if p.held.Add(int64(terms)) > p.room {
		return errMemory
	}
	return nil
}

// termBytes returns the memory of a monomial and its coefficient.
func termBytes(width int) int64 { return 8 * int64(1+width) }

// A worker computes steps, one at a time.
type worker struct {
	*pass
	sum   accumulator
	done  effort  // since the last report
	clock float64 // nanoseconds reported so far
	fresh int     // terms allocated by newBlock and not yet held
}

func (w *worker) need(i int32) error {
	v := &w.values[i]
	v.once.Do(func() { v.err = w.compute(&w.steps[i], v) })
	return v.err
}

func (w *worker) compute(s *step, v *value) (err error) {
	reads := s.inputs
	if s.kind == chainStep {
		reads = nil
	}
	for _, in := range reads {
		if err := w.need(in.step); err != nil {
			return err
		}
		v.span = max(v.span, w.values[in.step].span)
	}
	v.span -= w.clock + w.rates.of(w.done)
	switch s.kind {
	case chainStep:
		err = w.chain(s)
	case productStep:
		err = w.product(w.values[reads[0].step].polynomial, w.values[reads[1].step].polynomial)
	case integralStep:
		err = w.integral(s)
	}
	if err != nil {
		return err
	}
	for _, in := range reads {
		if source := &w.values[in.step]; source.reads.Add(1) == w.steps[in.step].readers {
			w.free(source)
		}
	}
	w.done.add(effort{steps: 1, terms: float64(len(w.sum.monomials))})
	v.span += w.clock + w.rates.of(w.done)
	v.polynomial = w.sum.drain(w.newBlock)
	fresh := w.fresh
	w.fresh = 0
	return w.hold(fresh)
}

func (w *worker) chain(s *step) error {
	terms, lower := 1, monomial(0)
	if len(s.inputs) == 2 {
		terms, lower = int(s.length)+1, s.inputs[1].point
	}
	for first := 0; first < terms; first += blockTerms {
		count := min(blockTerms, terms-first)
		if err := w.reserve(count); err != nil {
			return err
		}
		w.sum.addChain(s.inputs[0].point, lower, int(s.length), first, count)
	}
	return nil
}

func (w *worker) product(small, large polynomial) error {
	if small.terms() > large.terms() {
		small, large = large, small
	}
	w.sum.expect(large.terms() * min(small.terms(), 2))
	for _, b := range large {
		for _, terms := range small {
			for i, m := range terms.monomials {
				if err := w.reserve(len(b.monomials)); err != nil {
					return err
				}
				w.sum.addProduct(b, m, terms.coefficients[i*w.field.Width:])
			}
		}
	}
	return nil
}

func (w *worker) integral(s *step) error {
	w.sum.expect(w.values[s.inputs[0].step].polynomial.terms())
	for _, in := range s.inputs {
		for _, b := range w.values[in.step].polynomial {
			if err := w.reserve(len(b.monomials)); err != nil {
				return err
			}
			w.sum.addAntiderivative(b, in, s.shift, w.mask)
		}
	}
	return nil
}

// reserve comes before each batch of operations. It makes room for their terms,
// and reports now and then.
func (w *worker) reserve(operations int) error {
	if !w.sum.fits(operations) {
		terms := 2 * (len(w.sum.monomials) + operations)
		if terms > mostTerms(w.field.Width) {
			return &fault.Limit{
				Reason: fmt.Sprintf("the treewidth engine meets a polynomial of over %d terms", terms/2),
				Advice: "try another engine",
			}
		}
		// The half is for the table. The old arrays stay counted, since they may wait
		// long for the collector.
		if err := w.hold(terms + terms/2); err != nil {
			return err
		}
		w.sum.grow(terms)
	}
	if w.done.operations += float64(operations); w.rates.of(w.done) > reportEvery {
		return w.flush()
	}
	return nil
}

func (w *worker) flush() error {
	nanoseconds := w.rates.of(w.done)
	w.mutex.Lock()
	w.effort.add(w.done)
	w.peak = max(w.peak, w.held.Load())
	w.mutex.Unlock()
	w.done, w.clock = effort{}, w.clock+nanoseconds
	return w.report(nanoseconds)
}

func (w *worker) newBlock(terms int) block {
	if terms == blockTerms {
		w.mutex.Lock()
		if last := len(w.spare) - 1; last >= 0 {
			b := w.spare[last]
			w.spare = w.spare[:last]
			w.mutex.Unlock()
			return b
		}
		w.mutex.Unlock()
	}
	w.fresh += terms
	return block{make([]monomial, terms), make([]uint64, terms*w.field.Width)}
}

// free keeps the full blocks of a value for reuse, and leaves the rest to the collector.
func (w *worker) free(v *value) {
	terms := v.polynomial.terms()
	if terms >= blockTerms {
		w.mutex.Lock()
		w.spare = append(w.spare, v.polynomial[:terms/blockTerms]...)
		w.mutex.Unlock()
	}
	w.fresh -= terms % blockTerms
	v.polynomial = nil
}
