package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/ordercount/ordercount/internal/ledger"
)

func init() { register(newMergeCommand) }

func newMergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Print the count from the parts that --shard wrote",
		Long: `Print the count, or the counts of a batch, from the parts that --shard I/N wrote.
A FILE may hold several parts, and - is standard input. Their order and any
duplicates do not matter. Missing shards are named, so that only those need a rerun.`,
		Example: `  count class mtg 13242142 --shard 1/2 > part-1.json
  count class mtg 13242142 --shard 2/2 > part-2.json
  count merge part-*.json`,
		Args: func(cmd *cobra.Command, args []string) error { return exactArgs("FILE")(cmd, args[:min(len(args), 1)]) },
	}
	flags := addAnswerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		var merger ledger.Merger
		for _, file := range files {
			if file == "-" {
				merger.Read("standard input", cmd.InOrStdin())
			} else if in, err := os.Open(file); err != nil {
				merger.Unreadable(file, err)
			} else {
				merger.Read(file, in)
				_ = in.Close() // it was only read
			}
		}
		answers, err := merger.Answers()
		if err != nil {
			return err
		}
		var output []byte
		for _, a := range answers {
			output = appendAnswer(output, a, flags.json)
		}
		return flush(cmd.OutOrStdout(), &output)
	}
	return cmd
}
