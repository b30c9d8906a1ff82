package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ordercount/ordercount/linext"
	"github.com/ordercount/ordercount/poset"
	"github.com/ordercount/ordercount/poset/format"
)

const fileHelp = `FILE may hold a 0/1 matrix, pairs, an adjacency list, CSV, DOT, JSON, GraphML,
digraph6, or what Sage, R or bnlearn print; - is standard input. A pair or arrow
leads from the lower element to the upper. The format is told from the content,
and --format settles a file that has two readings.`

var posetSubject = subjectKind{
	name:    "poset",
	args:    []string{"FILE"},
	short:   "The poset in a file",
	long:    fileHelp,
	example: "tasks.dot",
	setUp: func(cmd *cobra.Command) {
		cmd.Flags().String("format", "auto", "read the format of this `NAME`: auto, "+strings.Join(formatNames(), ", "))
		completeFlag(cmd, "format", append(formatNames(), "auto")...)
	},
	read: func(cmd *cobra.Command, args []string) iter.Seq2[subject, error] {
		return func(yield func(subject, error) bool) {
			for p, err := range readPosets(cmd, args) {
				if !yield(subject{given: p.poset}, err) {
					return
				}
			}
		}
	},
}

func init() {
	registerSubject(posetSubject)
	register(newPosetCommand)
}

func formatNames() []string {
	var names []string
	for _, f := range format.Formats() {
		names = append(names, string(f))
	}
	return names
}

func newPosetCommand() *cobra.Command {
	cmd := posetSubject.command()
	cmd.Use = "poset FILE..."
	cmd.Short = "Count the linear extensions of the posets in files"
	cmd.Long = "Print the number of linear extensions of each poset, one per line, in order.\n\n" + fileHelp
	cmd.Example = `  count poset tasks.dot
  count poset --format pairs-header edges.csv
  nauty-genposetg 6 o q | count poset -`
	cmd.Args = func(cmd *cobra.Command, args []string) error { return exactArgs("FILE")(cmd, args[:min(len(args), 1)]) }
	flags := addCountingFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		count := func(ctx context.Context, p filePoset, options ...linext.Option) (*big.Int, error) {
			n, err := linext.Count(ctx, p.poset, options...)
			return n, p.locate(err)
		}
		if p, lone, err := lonePoset(cmd, files); err != nil {
			return err
		} else if lone {
			return countOne(cmd, flags, p, count)
		}
		return countAll(cmd, flags, readPosets(cmd, files), filePoset.size, count)
	}
	return cmd
}

// A filePoset is a poset with the place that it came from.
type filePoset struct {
	poset  *poset.Poset
	file   string
	number int // within the file, from 1
}

func (p filePoset) size() int {
	const fixed, perElement = 200, 64
	return fixed + perElement*p.poset.Len()
}

// locate adds the place to an error, and spells a choice of formats as flags.
func (p filePoset) locate(err error) error {
	if err == nil {
		return nil
	}
	if fault, ok := errors.AsType[*format.ParseError](err); ok && len(fault.Formats) > 0 {
		flags := make([]string, len(fault.Formats))
		for i, f := range fault.Formats {
			flags[i] = "--format " + string(f)
		}
		err = fmt.Errorf("%w; settle it with %s", &format.ParseError{Line: fault.Line, Reason: fault.Reason}, strings.Join(flags, " or "))
	}
	place := p.file
	if place == "-" {
		place = "standard input"
	}
	if p.number > 1 {
		place += fmt.Sprintf(", poset %d", p.number)
	}
	return fmt.Errorf("%s: %w", place, err)
}

// lonePoset spares the commonest case, one poset in one file, the cost of a batch.
// It looks only at a regular file, which can be read again.
func lonePoset(cmd *cobra.Command, files []string) (p filePoset, lone bool, err error) {
	if info, missing := os.Stat(files[0]); len(files) > 1 || files[0] == "-" || missing != nil || !info.Mode().IsRegular() {
		return p, false, err
	}
	for next, fault := range readPosets(cmd, files) {
		if lone {
			return p, false, err
		}
		p, lone, err = next, true, fault
	}
	return p, lone, err
}

// readPosets yields the posets in the files, up to the first error.
func readPosets(cmd *cobra.Command, files []string) iter.Seq2[filePoset, error] {
	return func(yield func(filePoset, error) bool) {
		name := strings.ToLower(cmd.Flag("format").Value.String())
		if name != "auto" && !slices.Contains(formatNames(), name) {
			yield(filePoset{}, fmt.Errorf("unknown format %.40q; use auto, %s", name, strings.Join(formatNames(), ", ")))
			return
		}
		for _, file := range files {
			if !readFile(cmd.InOrStdin(), file, format.Format(name), yield) {
				return
			}
		}
	}
}

// readFile reports whether to go on to the next file.
func readFile(in io.Reader, file string, f format.Format, yield func(filePoset, error) bool) bool {
	if file != "-" {
		opened, err := os.Open(file)
		if err != nil {
			yield(filePoset{}, err)
			return false
		}
		defer func() { _ = opened.Close() }() // it was only read
		in = opened
	}
	number := 0
	for p, err := range format.ReadAll(in, f) {
		if err != nil {
			yield(filePoset{}, filePoset{file: file}.locate(err))
			return false
		}
		if number++; !yield(filePoset{p, file, number}, nil) {
			return false
		}
	}
	return true
}
