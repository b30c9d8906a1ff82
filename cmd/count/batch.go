package main

// A batch answers a stream of items on all threads and prints the answers in order.
//
// Items pass through a ring of slots, numbered without end:
//
//	printed ≤ claimed ≤ filled ≤ printed + ringSize
//
// One goroutine fills slots from the input, workers claim them in blocks, and the
// caller prints them. A worker's blocks grow while they take little time, so that
// light items share the cost of a lock, and it never waits for a block to fill, so
// that a program that sends one line at a time gets each answer at once.
//
// Every job may use all the threads; the Go scheduler shares them out, so a heavy
// job has them to itself once its neighbours are done. Memory is shared out here:
// each worker has an equal part of the budget, and a job that is refused with that
// runs again alone, with all of it.

import (
	"cmp"
	"context"
	"io"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	ringSize      = 1 << 13
	maxBlock      = 512
	maxQueued     = 8 << 20  // bytes of items, and again of answers, that may wait
	leastShare    = 16 << 20 // of the memory budget, for one worker
	blockTime     = 500 * time.Microsecond
	lingerTime    = 200 * time.Microsecond
	flushInterval = 50 * time.Millisecond
	flushSize     = 64 << 10
	keptLine      = 256 // the capacity up to which a slot's buffer is reused
)

// An answerFunc appends the output for an item, counting with t.options if at all.
type answerFunc[T any] func(ctx context.Context, t *tally, item T, output []byte) ([]byte, error)

type slot[T any] struct {
	item     T
	size     int
	output   []byte
	err      error
	progress share
	done     atomic.Bool
}

type batch[T any] struct {
	flags  *counting
	answer answerFunc[T]
	slots  []slot[T]

	mutex                    sync.Mutex
	room, work               sync.Cond // for the reader; for the workers
	printed, claimed, filled int
	itemBytes, outputBytes   int // waiting in the ring
	inputEnded, stopped      bool
	inputErr                 error

	memory sync.RWMutex  // held for writing by a job with the whole budget
	news   chan struct{} // tells the printer to look again
}

// runBatch writes the answer to each item, in order, up to the first error. The
// function size gives the bytes that an item holds, roughly. Items are read on
// another goroutine, and must stay valid after the next one is read.
func runBatch[T any](ctx context.Context, out io.Writer, c *counting, items iter.Seq2[T, error], size func(T) int, answer answerFunc[T]) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	b := &batch[T]{flags: c, answer: answer, slots: make([]slot[T], ringSize), news: make(chan struct{}, 1)}
	b.room.L, b.work.L = &b.mutex, &b.mutex
	defer b.stop()

	workers := min(cmp.Or(c.threads, runtime.GOMAXPROCS(0)), int(max(c.budget()/leastShare, 1)))
	if c.explain {
		workers = 1 // so that the plans come one after another
	}
	go b.read(items, size)
	for range workers {
		go b.serve(ctx, workers)
	}
	return b.print(ctx, out)
}

func (b *batch[T]) slot(number int) *slot[T] { return &b.slots[number%ringSize] }

func (b *batch[T]) stop() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.stopped = true
	b.room.Broadcast()
	b.work.Broadcast()
}

func (b *batch[T]) alertPrinter() {
	select {
	case b.news <- struct{}{}:
	default:
	}
}

func (b *batch[T]) read(items iter.Seq2[T, error], size func(T) int) {
	var inputErr error
	for item, err := range items {
		if inputErr = err; err != nil || !b.fill(item, size(item)) {
			break
		}
	}
	b.mutex.Lock()
	b.inputEnded, b.inputErr = true, inputErr
	b.mutex.Unlock()
	b.alertPrinter()
}

// fill queues an item, waits until there is room for another, and reports whether
// the batch goes on.
func (b *batch[T]) fill(item T, size int) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	s := b.slot(b.filled)
	s.item, s.size = item, size
	b.filled++
	b.itemBytes += size
	b.work.Signal()
	for !b.stopped && (b.filled-b.printed == ringSize || b.itemBytes > maxQueued) {
		b.room.Wait()
	}
	return !b.stopped
}

// A block is the slots from first up to end. It is lone if no other item waits.
type block struct {
	first, end int
	lone       bool
}

// claim waits for up to `most` items. Its block is empty if the batch has stopped.
// A worker that has seen items stream in lingers before it sleeps, so that the
// reader does not have to wake it for each.
func (b *batch[T]) claim(most, workers int, linger bool) block {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if linger && b.filled-b.claimed < most && !b.inputEnded {
		b.mutex.Unlock()
		time.Sleep(lingerTime)
		b.mutex.Lock()
	}
	for !b.stopped && (b.claimed == b.filled || b.outputBytes > maxQueued) {
		b.work.Wait()
	}
	if b.stopped {
		return block{}
	}
	first, fairPart := b.claimed, (b.filled-b.claimed+workers-1)/workers
	b.claimed += min(most, fairPart)
	return block{first, b.claimed, b.filled-b.printed == 1}
}

func (b *batch[T]) serve(ctx context.Context, workers int) {
	whole, part := b.flags.newTally(0), b.flags.newTally(b.flags.budget()/int64(workers))
	most, linger := 1, false
	for {
		claimed := b.claim(most, workers, linger)
		if claimed.first == claimed.end {
			return
		}
		start := time.Now()
		for next := claimed.first; next < claimed.end; {
			if workers > 1 && !claimed.lone {
				next = b.runShared(ctx, part, next, claimed.end)
			}
			if next < claimed.end {
				b.runAlone(ctx, whole, next)
				next++
			}
		}
		b.alertPrinter()
		if time.Since(start) < blockTime {
			most, linger = min(2*most, maxBlock), claimed.end-claimed.first > 1
		} else {
			most, linger = max(most/4, 1), false
		}
	}
}

// runShared answers items with a part of the budget, and returns the number of
// the first that needs more, or else end.
func (b *batch[T]) runShared(ctx context.Context, t *tally, first, end int) int {
	b.memory.RLock()
	defer b.memory.RUnlock()
	for number := first; number < end; number++ {
		s := b.run(ctx, t, number)
		if s.err != nil && isLimit(s.err) {
			return number
		}
		b.release(s)
	}
	return end
}

func (b *batch[T]) runAlone(ctx context.Context, t *tally, number int) {
	b.memory.Lock()
	defer b.memory.Unlock()
	b.release(b.run(ctx, t, number))
}

func (b *batch[T]) run(ctx context.Context, t *tally, number int) *slot[T] {
	s := b.slot(number)
	if s.progress.get() != 0 {
		s.progress.set(0)
	}
	t.number, t.progress = number+1, &s.progress
	s.output, s.err = b.answer(ctx, t, s.item, s.output[:0])
	return s
}

// release hands a slot to the printer. A long answer counts against the queue.
func (b *batch[T]) release(s *slot[T]) {
	var none T
	s.item = none
	if cap(s.output) > keptLine {
		b.mutex.Lock()
		b.outputBytes += cap(s.output)
		b.mutex.Unlock()
	}
	s.done.Store(true)
}

// print writes answers as they come, and shows the progress of one that is slow to.
func (b *batch[T]) print(ctx context.Context, out io.Writer) error {
	ticker := time.NewTicker(flushInterval)
	defer ticker.Stop()
	var pending []byte
	var stopBar func()
	for {
		due, before := false, b.printed
		select {
		case <-b.news:
		case <-ctx.Done():
		case <-ticker.C:
			due = true
		}
		var status batchStatus
		pending, status = b.collect(pending)
		if !status.ended && ctx.Err() != nil {
			status.ended, status.err = true, ctx.Err()
		}
		if stopBar != nil && (b.printed > before || status.ended) {
			stopBar()
			stopBar = nil
		}
		if due || status.ended || status.idle || len(pending) >= flushSize {
			if err := flush(out, &pending); err != nil {
				return err
			}
		}
		if status.ended {
			return status.err
		}
		if due && !status.idle && stopBar == nil {
			stopBar = watch(&b.slot(b.printed).progress)
		}
	}
}

func flush(out io.Writer, pending *[]byte) (err error) {
	if len(*pending) > 0 {
		_, err = out.Write(*pending)
		*pending = (*pending)[:0]
	}
	return err
}

type batchStatus struct {
	idle  bool // every item read so far is answered
	ended bool
	err   error
}

// collect appends the answers that are next in order, and frees their slots.
func (b *batch[T]) collect(pending []byte) ([]byte, batchStatus) {
	next, itemBytes, outputBytes := b.printed, 0, 0
	for s := b.slot(next); s.done.Load(); s = b.slot(next) {
		if s.err != nil {
			return pending, batchStatus{ended: true, err: s.err}
		}
		pending = append(pending, s.output...)
		if cap(s.output) > keptLine {
			outputBytes += cap(s.output)
			s.output = nil
		}
		itemBytes += s.size
		s.done.Store(false)
		next++
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.outputBytes > maxQueued {
		b.work.Broadcast()
	}
	b.printed, b.itemBytes, b.outputBytes = next, b.itemBytes-itemBytes, b.outputBytes-outputBytes
	b.room.Signal()
	idle := next == b.filled
	return pending, batchStatus{idle: idle, ended: idle && b.inputEnded, err: b.inputErr}
}
