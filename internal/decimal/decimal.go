// Package decimal spells big integers in base ten.
package decimal

import (
	"math/big"
	"strconv"
)

// Append appends n in decimal.
func Append(dst []byte, n *big.Int) []byte {
	if n.IsUint64() {
		return strconv.AppendUint(dst, n.Uint64(), 10)
	}
	return n.Append(dst, 10)
}
