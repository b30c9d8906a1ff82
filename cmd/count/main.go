// Count counts linear extensions of posets and sizes of word classes, exactly.
// Run "count --help" for its commands, or see docs/commands.md.
//
// Each command lives in a file of its own, whose init function passes it to
// register. A command writes its answer to cmd.OutOrStdout, writes remarks with
// note, and returns an error, which exitCode turns into the exit code.
package main

import (
	"context"
	"errors"
	"os"
)

func main() {
	ctx := untilSignal()
	cmd, err := newRoot(os.Args[1:]).ExecuteContextC(ctx)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		if cause := context.Cause(cmd.Context()); cause != nil {
			err = cause
		}
	}
	os.Exit(finish(err))
}
