// Sidebyside races the count command against other programs, whole process against
// whole process, checks every answer, and writes Markdown tables and SVG plots.
// Run it in a clone, on an idle machine:
//
//	go run ./bench/sidebyside -linext PATH -lecount PATH -posets FOLDER
//
// docs/benchmarking.md describes the sections and the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

type section struct {
	name, title string
	measure     func(*bench) table
}

var sections = []section{
	{"near-words", "Words that the peers can count", (*bench).nearWords},
	{"near-posets", "Posets that the peers can count", (*bench).nearPosets},
	{"long-words", "Long and crowded words", (*bench).longWords},
	{"far-posets", "Posets beyond the peers", (*bench).farPosets},
	{"open-posets", "Posets with no known count", (*bench).openPosets},
	{"kernels", "Kernels and threads", (*bench).kernels},
	{"scaling", "Ten times the length", (*bench).scaling},
	{"formulas", "Closed formulas at a million letters", (*bench).formulas},
	{"startup", "Start-up", (*bench).startup},
	{"planner", "The planner against the best forced engine", (*bench).planner},
	{"batch", "100,000 words of length 12", (*bench).batch},
	{"easy", "Large and easy posets", (*bench).easy},
	{"stream", "A stream of all posets of one size", (*bench).stream},
	{"list", "Listing", (*bench).list},
	{"sample", "1,000 samples", (*bench).sample},
	{"stats", "Exact rank statistics", (*bench).stats},
	{"shards", "Checkpoints and shards", (*bench).shards},
	{"plot-length", "Time against length", (*bench).plotLength},
	{"plot-letters", "Time against the number of letters", (*bench).plotLetters},
}

func main() {
	if len(os.Args) == 3 && os.Args[1] == stopwatchArgument {
		os.Exit(serveStopwatch(os.Args[2]))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "sidebyside:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) (err error) {
	b := &bench{ctx: ctx, only: regexp.MustCompile(""), yardsticks: map[string]result{}}
	flags := flag.NewFlagSet("sidebyside", flag.ExitOnError)
	flags.StringVar(&b.linextPath, "linext", "", "the `path` of linext")
	flags.StringVar(&b.lecountPath, "lecount", "", "the `path` of lecount")
	flags.StringVar(&b.sagePath, "sage", "", "the `path` of sage")
	flags.StringVar(&b.pythonPath, "python", "", "the `path` of a Python with networkx")
	flags.StringVar(&b.nautyPath, "genposetg", "nauty-genposetg", "the `path` of nauty's genposetg")
	flags.StringVar(&b.countPath, "count", "", "the `path` of the count command (default: build it)")
	flags.StringVar(&b.posets, "posets", "", "the `folder` with NAME.txt, a 0/1 matrix, for each row of testdata/posets.tsv")
	flags.StringVar(&b.out, "out", filepath.Join("dist", "bench"), "the `folder` for the tables and plots")
	flags.DurationVar(&b.limit, "cap", 90*time.Second, "the most `time` for one run")
	flags.DurationVar(&b.pointLimit, "point-cap", 2*time.Second, "the most `time` for one run in a plot or the planner's grid")
	flags.DurationVar(&b.repeat, "repeat", 300*time.Millisecond, "repeat a run until it has taken this `time`")
	flags.Float64Var(&b.memory, "memory", 8, "the most memory for one run, in `GiB`; count plans for half of it when counting")
	flags.IntVar(&b.points, "points", 10, "the `size` of the posets in the stream")
	flags.Func("only", "measure only the instances whose names match this `regexp`", func(text string) (err error) {
		b.only, err = regexp.Compile(text)
		return err
	})
	list := flags.String("sections", "", "a `list` of "+sectionNames()+" (default: all but open-posets)")
	if err := flags.Parse(args); err != nil || flags.NArg() > 0 {
		return fmt.Errorf("%q is not a flag; see -help", flags.Arg(0))
	}
	if min(b.limit, b.pointLimit) <= 0 || b.memory <= 0 {
		return errors.New("-cap, -point-cap and -memory must be positive")
	}
	chosen, err := choose(*list)
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "sidebyside"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if err := b.prepare(); err != nil {
		return err
	}
	b.publish("machine", "Machine and programs", b.machine())
	for _, s := range chosen {
		start, faults := time.Now(), len(b.faults)
		t := s.measure(b)
		if ctx.Err() != nil {
			return fmt.Errorf("stopped in %s", s.name)
		}
		for _, fault := range b.faults[faults:] {
			t.note("**Fault:** %v", fault)
		}
		b.publish(s.name, s.title, t)
		fmt.Fprintf(os.Stderr, "%s took %s\n", s.name, seconds(time.Since(start)))
	}
	return errors.Join(b.faults...)
}

func choose(list string) ([]section, error) {
	if list == "" {
		return slices.DeleteFunc(slices.Clone(sections), func(s section) bool { return s.name == "open-posets" }), nil
	}
	var chosen []section
	for name := range strings.SplitSeq(list, ",") {
		at := slices.IndexFunc(sections, func(s section) bool { return s.name == name })
		if at < 0 {
			return nil, fmt.Errorf("unknown section %q; use %s", name, sectionNames())
		}
		chosen = append(chosen, sections[at])
	}
	return chosen, nil
}

func sectionNames() string {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	return strings.Join(names, ", ")
}

// publish prints a table, and keeps it in a file of its own.
func (b *bench) publish(name, title string, t table) {
	text := "## " + title + "\n\n" + t.markdown()
	fmt.Println(text)
	b.check(os.WriteFile(filepath.Join(b.out, name+".md"), []byte(text), 0o644))
}
