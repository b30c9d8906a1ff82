package treewidth

import (
	"context"
	"errors"
	"fmt"
	"math"

	"golang.org/x/sync/errgroup"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/linext/internal/engine"
	"github.com/ordercount/ordercount/linext/internal/field"
)

// A runner runs a program for any primes, knowing from a rehearsal what a pass takes.
type runner struct {
	program  *program
	env      engine.Env
	width    int   // of the decomposition
	reserved int64 // bytes that the program takes

	effort effort
	serial float64 // the share of a pass that one worker must do alone
	terms  float64 // the peak of memory, in terms
}

// rehearse runs a pass for one prime, and notes what it took.
func (r *runner) rehearse(meter engine.Meter) error {
	p := r.newPass(lanes.Portable, r.env.Memory-r.reserved)
	if _, err := p.runMetered(lanes.Primes(1), r.env.Workers, meter); err != nil {
		return err
	}
	r.effort, r.serial, r.terms = p.effort, p.span/p.rates.of(p.effort), float64(p.peak)
	return nil
}

func (r *runner) newPass(kernel lanes.Kernel, memory int64) *pass {
	return &pass{program: r.program, kernel: kernel, memory: memory}
}

func (r *runner) summary() string {
	return fmt.Sprintf("width %d, %d polynomials, %.3g operations on terms", r.width, len(r.program.steps), r.effort.operations)
}

// A schedule cuts the primes into passes, some of which run side by side.
type schedule struct {
	kernel      lanes.Kernel
	primes      int // in a pass
	teams       int // passes at a time
	nanoseconds float64
	bytes       float64
}

// memorySlack allows for workers that hold their polynomials in another order
// than in the rehearsal.
const memorySlack = 1.3

// schedule returns the fastest one that fits the memory.
func (r *runner) schedule(primes int) (schedule, error) {
	best, least := schedule{nanoseconds: math.Inf(1)}, 0.0
	for size := widestPass; size > 0; size-- {
		s := schedule{kernel: r.env.Kernel, primes: size}
		if size < field.Lanes(s.kernel) { // a last resort, to save memory
			s.kernel = lanes.Portable
		}
		passes := (primes + size - 1) / size
		alone := ratesFor(s.kernel, size).of(r.effort) + float64(size*r.program.elements)*tableCost
		least = memorySlack * r.terms * float64(termBytes(field.Width(s.kernel, size)))
		for s.teams = 1; s.teams <= min(passes, r.env.Workers); s.teams++ {
			share := r.serial + (1-r.serial)/float64(r.env.Workers/s.teams)
			s.nanoseconds = alone * share * float64((passes+s.teams-1)/s.teams)
			s.bytes = float64(r.reserved) + least*float64(s.teams)
			if s.bytes <= float64(r.env.Memory) && s.nanoseconds <= best.nanoseconds {
				best = s
			}
		}
	}
	if best.primes == 0 {
		return best, tooLarge("about "+fault.Bytes(float64(r.reserved)+least), r.env.Memory)
	}
	return best, nil
}

// residues is Plan.Residues.
func (r *runner) residues(ctx context.Context, primes []uint64, emit func(int, []uint64), progress engine.Progress) error {
	if len(primes) == 0 {
		return ctx.Err()
	}
	s, err := r.schedule(len(primes))
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(s.teams)
	for first := 0; first < len(primes); first += s.primes {
		part := primes[first:min(first+s.primes, len(primes))]
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			p := r.newPass(s.kernel, (r.env.Memory-r.reserved)/int64(s.teams))
			scale := float64(len(part)) / float64(len(primes)) / ratesFor(s.kernel, len(part)).of(r.effort)
			p.report = func(nanoseconds float64) error {
				progress(scale * nanoseconds)
				return ctx.Err()
			}
			residues, err := p.run(part, r.env.Workers/s.teams)
			if err == nil {
				emit(first, residues)
			}
			return err
		})
	}
	return r.explain(group.Wait())
}

// explain turns the error of a pass into one for the user.
func (r *runner) explain(err error) error {
	if errors.Is(err, errMemory) {
		return tooLarge("more", r.env.Memory)
	}
	return err
}
