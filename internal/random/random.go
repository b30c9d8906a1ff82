// Package random supplies the samplers with random numbers that depend only on a
// seed and on the number of the sample, on every platform.
package random

import (
	"encoding/binary"
	"math/big"
	"math/rand/v2"
)

// A Source is a generator that starts afresh for each sample, so that samples may
// be drawn in any order.
type Source struct {
	*rand.Rand
	stream *rand.ChaCha8
	key    [32]byte
}

// New returns the source of a seed, started for sample 0.
func New(seed uint64) *Source {
	s := new(Source)
	binary.LittleEndian.PutUint64(s.key[:], seed)
	s.stream = rand.NewChaCha8(s.key)
	s.Rand = rand.New(s.stream)
	return s
}

// Start prepares to draw the sample of the given number.
func (s *Source) Start(sample uint64) {
	binary.LittleEndian.PutUint64(s.key[8:], sample)
	s.stream.Seed(s.key)
}

// Below returns a uniform integer from 0 to limit-1, for limit > 0.
func Below(rng *rand.Rand, limit *big.Int) *big.Int {
	n, digits := new(big.Int), make([]byte, (limit.BitLen()+63)/64*8)
	for {
		for i := 0; i < len(digits); i += 8 {
			word := rng.Uint64()
			if i == 0 {
				word >>= 8*len(digits) - limit.BitLen()
			}
			binary.BigEndian.PutUint64(digits[i:], word)
		}
		if n.SetBytes(digits).Cmp(limit) < 0 {
			return n
		}
	}
}
