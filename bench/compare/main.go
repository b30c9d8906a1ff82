// Compare runs the benchmarks of two commits, or of two engines, in turns, and
// prints benchstat's comparison. Run it in a clone:
//
//	go run ./bench/compare HEAD~1 HEAD
//	go run ./bench/compare -bench Word main .
//	go run ./bench/compare -engines sweep skeleton
//
// The commit "." is the working tree.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/ordercount/ordercount/internal/checkout"
)

var (
	engines   = flag.Bool("engines", false, "compare two engines in the working tree, not two commits")
	pattern   = flag.String("bench", ".", "run the benchmarks that match this `pattern`, as in go test")
	rounds    = flag.Int("count", 6, "run each benchmark this many `times`")
	benchtime = flag.String("benchtime", "200ms", "the `time` of each run, as in go test")
	folder    = flag.String("package", "bench", "the `folder` of the benchmarks, from the module's root")
)

func main() {
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: compare [flags] OLD NEW\nOLD and NEW are commits (. is the working tree), or engines with -engines.")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() != 2 || *rounds < 1 {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := compare(ctx, flag.Args())
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

// A side is one column of the comparison.
type side struct {
	name, tree, binary, pattern string
	results                     bytes.Buffer
}

func compare(ctx context.Context, names []string) (err error) {
	root, err := checkout.Root(ctx)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "compare")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()

	sides := []*side{{name: names[0]}, {name: names[1]}}
	for i, s := range sides {
		if err := s.build(ctx, root, filepath.Join(scratch, fmt.Sprint(i))); err != nil {
			return err
		}
	}
	for round := range *rounds {
		fmt.Fprintf(os.Stderr, "round %d of %d\n", round+1, *rounds)
		for _, s := range sides {
			if err := s.measure(ctx); err != nil {
				return err
			}
		}
	}
	args := []string{"tool", "benchstat"}
	if *engines {
		args = append(args, "-ignore", "/engine")
	}
	for _, s := range sides {
		if err := os.WriteFile(s.binary+".txt", s.results.Bytes(), 0o644); err != nil {
			return err
		}
		args = append(args, strings.ReplaceAll(s.name, "=", "-")+"="+s.binary+".txt")
	}
	return run(ctx, root, os.Stdout, "go", args...)
}

// build compiles the side's benchmarks. A commit is checked out in a clone at
// `place`, so that the repository is not touched.
func (s *side) build(ctx context.Context, root, place string) error {
	s.tree, s.binary, s.pattern = root, place+".exe", *pattern
	if *engines {
		levels := append(strings.Split(*pattern, "/"), "", "") // name, family and size
		s.pattern = strings.Join(levels[:3], "/") + "/^engine=" + s.name + "$"
	} else if s.name != "." {
		var hash strings.Builder
		if run(ctx, root, &hash, "git", "rev-parse", "--verify", "--quiet", s.name+"^{commit}") != nil {
			return fmt.Errorf("%q is no commit; to compare engines, add -engines", s.name)
		}
		s.tree = place
		if err := run(ctx, root, nil, "git", "clone", "--quiet", "--shared", "--no-checkout", ".", place); err != nil {
			return err
		}
		if err := run(ctx, place, nil, "git", "checkout", "--quiet", "--detach", strings.TrimSpace(hash.String())); err != nil {
			return err
		}
	}
	return run(ctx, s.tree, os.Stderr, "go", "test", "-c", "-o", s.binary, "./"+*folder)
}

func (s *side) measure(ctx context.Context) error {
	err := run(ctx, filepath.Join(s.tree, *folder), &s.results, s.binary,
		"-test.run=^$", "-test.benchmem", "-test.bench="+s.pattern, "-test.benchtime="+*benchtime)
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", s.name, err, &s.results)
	}
	if !strings.Contains(s.results.String(), "ns/op") {
		return fmt.Errorf("%s: no benchmark matches %q", s.name, s.pattern)
	}
	return nil
}

func run(ctx context.Context, dir string, stdout io.Writer, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd, err)
	}
	return nil
}
