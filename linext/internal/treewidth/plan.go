package treewidth

import (
	"context"
	"errors"
	"math/big"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/linext/internal/engine"
	"github.com/ordercount/ordercount/linext/internal/field"
)

const (
	widestPass    = 48    // primes; more would save little and overflow the caches
	tableCost     = 20    // nanoseconds for each element and prime
	shortCount    = 200e6 // nanoseconds up to which Prepare does the count itself
	parallelAbove = 1e6   // nanoseconds from which more workers repay their start
)

// rates are the nanoseconds for each unit of an effort.
type rates struct{ step, operation, term float64 }

func (r rates) of(e effort) float64 {
	return r.step*e.steps + r.operation*e.operations + r.term*e.terms
}

func ratesFor(kernel lanes.Kernel, primes int) rates {
	width := float64(field.Width(kernel, primes))
	lane := [...]float64{1.8, 0.55, 0.25}[kernel]
	return rates{step: 400, operation: 3 + lane*width, term: 12 + 1.2*width}
}

var errNotShort = errors.New("treewidth: the count is not short")

// plan compiles a tree, and finishes or rehearses its count.
func (j *job) plan(t *tree) (*engine.Plan, error) {
	r := &runner{env: j.env}
	for i := range t.nodes {
		r.width = max(r.width, int(t.nodes[i].scope.size))
	}
	var err error
	r.program, err = compile(t, func(nanoseconds, bytes float64) error {
		if r.reserved = int64(bytes); r.reserved > j.env.Memory {
			return tooLarge("over "+fault.Bytes(bytes), j.env.Memory)
		}
		return j.meter(nanoseconds)
	})
	if err != nil {
		return nil, err
	}
	expected, primes := j.nanoseconds(t), lanes.Needed(j.countBits)
	if expected < j.short && primes <= widestPass {
		if plan, err := j.finish(r, expected); !errors.Is(err, errNotShort) && !errors.Is(err, errMemory) {
			return plan, err
		}
	}
	if err := r.rehearse(j.meter); err != nil {
		return nil, r.explain(err)
	}
	s, err := r.schedule(primes)
	if err != nil {
		return nil, err
	}
	return &engine.Plan{Seconds: s.nanoseconds / 1e9, Memory: int64(s.bytes), Summary: r.summary(), Residues: r.residues}, nil
}

// finish does a short count at once.
func (j *job) finish(r *runner, expected float64) (*engine.Plan, error) {
	workers, spent := j.env.Workers, 0.0
	if expected < parallelAbove {
		workers = 1
	}
	p := r.newPass(j.env.Kernel, j.env.Memory-r.reserved)
	residues, err := p.runMetered(lanes.PrimesFor(j.countBits), workers, func(nanoseconds float64) error {
		if spent += nanoseconds; spent > 5*j.short {
			return errNotShort
		}
		return j.meter(nanoseconds)
	})
	if err != nil {
		return nil, err
	}
	r.effort = p.effort
	countBits := j.countBits
	count := func(ctx context.Context, progress engine.Progress) (*big.Int, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress(1)
		return lanes.Reconstruct(residues, countBits)
	}
	return &engine.Plan{Seconds: 1e-6 * float64(len(residues)), Summary: r.summary(), Count: count}, nil
}

// runMetered runs a pass, and calls the meter from the caller's goroutine only.
// The workers stop while it blocks.
func (p *pass) runMetered(primes []uint64, workers int, meter engine.Meter) (residues []uint64, err error) {
	if workers == 1 {
		p.report = meter
		return p.run(primes, 1)
	}
	var refusal error
	reports, refused := make(chan float64, workers), make(chan struct{})
	p.report = func(nanoseconds float64) error {
		select {
		case reports <- nanoseconds:
			return nil
		case <-refused:
			return refusal
		}
	}
	go func() {
		residues, err = p.run(primes, workers)
		close(reports)
	}()
	for nanoseconds := range reports {
		if refusal == nil {
			if refusal = meter(nanoseconds); refusal != nil {
				close(refused)
			}
		}
	}
	if refusal != nil {
		return nil, refusal
	}
	return residues, err
}
