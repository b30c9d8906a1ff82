// Package fault holds the two kinds of error that every layer may raise and
// that are not the input's fault. The public packages export them by alias.
package fault

import "fmt"

// Limit reports a valid job that is beyond a limit of size, memory or time.
type Limit struct {
	Reason string // the limit, and the estimate that exceeds it
	Advice string // what to try instead; may be empty
}

func (e *Limit) Error() string {
	if e.Advice == "" {
		return e.Reason
	}
	return e.Reason + "; " + e.Advice
}

// Check reports that a self-check failed, so that no count can be trusted.
type Check struct {
	Reason string
}

func (e *Check) Error() string { return "self-check failed: " + e.Reason }

// Bytes spells an amount of memory for a message.
func Bytes(n float64) string {
	for _, unit := range []string{"B", "KiB", "MiB", "GiB", "TiB"} {
		if n < 100 {
			return fmt.Sprintf("%.3g %s", n, unit)
		}
		if n < 1024 {
			return fmt.Sprintf("%.0f %s", n, unit)
		}
		n /= 1024
	}
	return fmt.Sprintf("%.3g PiB", n)
}
