// Package bench holds the benchmarks of the library as a whole. Their names are
// keys and values that benchstat can filter and tabulate: family, size, engine and
// kernel.
//
// The command in compare runs them on two commits or two engines, and the one in
// sidebyside races the count command against other programs. docs/benchmarking.md
// shows how.
package bench
