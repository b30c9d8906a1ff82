package main

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// An entrant is a command line in a race.
type entrant struct {
	name    string
	argv    []string      // with an empty first word, the program or its input is missing
	stdin   string        // a file, if any
	discard bool          // its output goes nowhere
	litter  string        // a file that it leaves, which the next run must not find
	limit   time.Duration // if not 0, a cap below the general one
	least   int           // the fewest runs, however long they take
	rival   bool          // only the fastest of the rivals matters
	peer    bool          // it may fail; count may only refuse
	apart   bool          // it answers another question than the others do

	// read finds the answer. If it is nil, the answer is all that is printed.
	read func(stdout, stderr string) string
}

var engines = []string{"skeleton", "sweep", "split", "treewidth", "recursion", "naive"}

// count counts the subject, within half of the memory cap.
func (b *bench) count(s subject, flags ...string) entrant {
	return b.command(nil, b.memory/2, s, flags)
}

// look runs list, sample or stats on the subject, within the memory cap.
func (b *bench) look(verb string, s subject, flags ...string) entrant {
	return b.command([]string{verb}, b.memory, s, flags)
}

func (b *bench) command(verb []string, gibibytes float64, s subject, flags []string) entrant {
	e := entrant{name: strings.Join(slices.Concat([]string{"count"}, verb, flags), " "), stdin: s.stdin, argv: []string{""}}
	if !s.absent {
		e.argv = slices.Concat([]string{b.countPath}, verb, s.args, flags, []string{fmt.Sprintf("--max-memory=%.0fMiB", gibibytes*1024)})
	}
	return e
}

func (b *bench) linext(s subject) entrant {
	e := peer("linext", b.linextPath, s, "exact", "0.01", "0.01")
	e.read = func(stdout, stderr string) string {
		_, rest, _ := strings.Cut(stdout+stderr, "LINEXT_LOG_COUNT")
		if fields := strings.Fields(rest); len(fields) > 0 {
			return logarithmMark + fields[0]
		}
		return ""
	}
	return e
}

func (b *bench) lecount(s subject) entrant {
	return peer("lecount", b.lecountPath, s, "--algorithm=dp", "--quiet")
}

func peer(name, path string, s subject, flags ...string) entrant {
	e := entrant{name: name, argv: []string{""}, peer: true, rival: true}
	if path != "" && !s.absent && s.matrix != nil {
		e.argv = append([]string{path, s.matrix()}, flags...)
	}
	return e
}

// within returns the entrant with a tighter cap on its time.
func (e entrant) within(limit time.Duration) entrant {
	e.limit = limit
	return e
}

// thrice returns the entrant with at least three runs, for a ratio close to 1.
func (e entrant) thrice() entrant {
	e.least = 3
	return e
}
