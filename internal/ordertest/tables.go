package ordertest

import (
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Path returns the path of a file in the module's testdata folder.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	folder, err := os.Getwd()
	for ; err == nil && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, missing := os.Stat(filepath.Join(folder, "go.mod")); missing == nil {
			return filepath.Join(folder, "testdata", name)
		}
	}
	tb.Fatalf("cannot find the module's root: %v", err)
	return ""
}

// Table returns the rows of a tab-separated file in testdata, keyed by its header.
func Table(tb testing.TB, name string) []map[string]string {
	tb.Helper()
	text, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	var header []string
	var rows []map[string]string
	for line := range strings.Lines(string(text)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		switch {
		case strings.HasPrefix(line, "#"):
		case header == nil:
			header = cells
		default:
			row := map[string]string{}
			for i, cell := range cells {
				row[header[i]] = cell
			}
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		tb.Fatalf("%s has no rows", name)
	}
	return rows
}

// Residue spells n as the tables' residue columns do: modulo 2^61 - 1.
func Residue(n *big.Int) string { return new(big.Int).Mod(n, big.NewInt(1<<61-1)).String() }
