package format

import (
	"fmt"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/order"
)

// The limits beside order.MaxElements. Offsets and line numbers fit in an int32.
const (
	maxBytes     = 1 << 30 // of a text, or of one line of digraph6
	maxRelations = 1 << 26
	maxCells     = 1 << 27 // of a table, or values of a literal
	maxNesting   = 100
)

func beyond(what string, limit int, advice string) error {
	return &fault.Limit{Reason: fmt.Sprintf("the input has more than %d %s, which is the limit", limit, what), Advice: advice}
}

func checkBytes(n int) error {
	if n > maxBytes {
		return beyond("bytes", maxBytes, "give the cover relations as pairs")
	}
	return nil
}

func checkSize(elements, relations int) error {
	if relations > maxRelations {
		return beyond("relations", maxRelations, "give only the cover relations")
	}
	return order.CheckSize(elements)
}

func checkCells(n int) error {
	if n > maxCells {
		return beyond("entries", maxCells, "give the cover relations as pairs")
	}
	return nil
}

func checkNesting(depth int, source string, offset int) error {
	if depth > maxNesting {
		return fmt.Errorf("line %d: %w", lineAt(source, offset), beyond("levels of nesting", maxNesting, ""))
	}
	return nil
}
