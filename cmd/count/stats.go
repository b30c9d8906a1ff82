package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ordercount/ordercount/draw"
	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/linext"
)

func init() { register(newStatsCommand) }

// A statsReport is the statistics of a subject, ready to be shown.
type statsReport struct {
	*linext.Stats
	names   []string // of the elements
	members string   // what the members are called
	seed    uint64   // of an estimate
}

func newStatsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "stats",
		Short: "Show average ranks and mutual rank probabilities",
		Long: `Show where each element stands in a uniform linear extension: its average rank
and the distribution of its rank, from 1 at the bottom; the chance that it precedes
each other element; and the most balanced pair. The elements of a class are the
occurrences of its letters: a.2 is the second a.

The figures are exact, and need a table of all downsets. Where that does not fit,
--samples estimates them from exactly uniform samples, with standard errors.`,
		Example: `  count stats poset tasks.dot
  count stats class mst mississippi --to csv
  count stats poset large.txt --samples 10000 --seed 1 --to svg > ranks.svg`,
	}
	flags := addMemberFlags(cmd)
	to := cmd.PersistentFlags().String("to", "table", "write the format of this `NAME`: table, csv, json or svg")
	completeFlag(cmd, "to", "table", "csv", "json", "svg")
	samples := cmd.PersistentFlags().IntP("samples", "n", 0, "estimate the figures from `N` samples")
	nextSeed := addSeedFlag(cmd, flags)
	shown := 0
	addSubjects(cmd, func(cmd *cobra.Command, s subject, _ []string) error {
		shown++
		write, err := statsWriter(cmd, *to, flags.json, shown)
		if err != nil {
			return err
		}
		var report statsReport
		stopBar := watch(&flags.progress)
		if cmd.Flags().Changed("samples") {
			report.seed = nextSeed()
			report.Stats, err = s.estimateStats(cmd.Context(), *samples, report.seed, flags.memberOptions())
		} else {
			report.Stats, err = s.exactStats(cmd.Context(), flags.memberOptions())
		}
		if stopBar(); err != nil {
			return err
		}
		report.names, report.members = s.statsNames()
		out := bufio.NewWriterSize(cmd.OutOrStdout(), largestBlock)
		if err := write(report, out); err != nil {
			return err
		}
		return out.Flush()
	})
	return cmd
}

// statsWriter returns the writer that the flags ask for, for the subject of this number.
func statsWriter(cmd *cobra.Command, to string, asJSON bool, number int) (func(statsReport, *bufio.Writer) error, error) {
	to = strings.ToLower(to)
	switch {
	case cmd.Flags().Changed("seed") && !cmd.Flags().Changed("samples"):
		return nil, usageError(cmd, "--seed needs --samples, as exact figures use no seed")
	case asJSON && to != "json" && cmd.Flags().Changed("to"):
		return nil, usageError(cmd, fmt.Sprintf("--json contradicts --to %.40s; give one of them", to))
	case asJSON || to == "json":
		return statsReport.writeJSON, nil
	case to == "table":
		return func(r statsReport, out *bufio.Writer) error {
			if number > 1 {
				out.WriteString("\n")
			}
			return r.writeTables(out)
		}, nil
	case to != "csv" && to != "svg":
		return nil, fmt.Errorf("unknown format %.40q; use --to with table, csv, json or svg", to)
	case number > 1:
		return nil, fmt.Errorf("the input holds more than one subject, and only the first was shown, since %s holds one; use --to json or --to table", to)
	case to == "csv":
		return statsReport.writeCSV, nil
	}
	return func(r statsReport, out *bufio.Writer) error { return draw.HeatMap(out, r.Stats, r.names) }, nil
}

func (s subject) exactStats(ctx context.Context, options []linext.Option) (stats *linext.Stats, err error) {
	if s.class != nil {
		stats, err = s.class.monoid.ExactStats(ctx, s.class.word, options...)
	} else {
		stats, err = linext.ExactStats(ctx, s.given, options...)
	}
	if limit, ok := errors.AsType[*fault.Limit](err); ok && strings.HasSuffix(limit.Advice, "samples") {
		limit.Advice += ", as with --samples 10000"
	}
	return stats, err
}

func (s subject) estimateStats(ctx context.Context, samples int, seed uint64, options []linext.Option) (*linext.Stats, error) {
	if s.class != nil {
		return s.class.monoid.EstimateStats(ctx, s.class.word, samples, seed, options...)
	}
	return linext.EstimateStats(ctx, s.given, samples, seed, options...)
}

// statsNames names the elements of the statistics, and says what the members are.
func (s subject) statsNames() (names []string, members string) {
	if s.class == nil {
		return elementNames(s.given), "linear extensions"
	}
	for _, letter := range occur.Letters(s.class.word) {
		for i := range letter.Count {
			names = append(names, fmt.Sprintf("%s.%d", s.class.spelling.Letter(letter.Value), i+1))
		}
	}
	return names, "words"
}
