// Package instance generates the words and posets that the benchmarks count. Each
// is the same on every run and every machine.
package instance

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Pi returns the first n digits of π, by Machin's π = 16 arccot 5 − 4 arccot 239.
func Pi(n int) []int {
	const guard = 20 // digits that absorb the rounding of each term
	one := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n+guard)), nil)
	pi := new(big.Int).Lsh(arccot(5, one), 4)
	pi.Sub(pi, new(big.Int).Lsh(arccot(239, one), 2))
	w := make([]int, n)
	for i, digit := range pi.String()[:n] {
		w[i] = int(digit - '0')
	}
	return w
}

// arccot sums 1/x − 1/3x³ + 1/5x⁵ − ... in fixed point.
func arccot(x int64, one *big.Int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	power := new(big.Int).Quo(one, big.NewInt(x))
	for odd := int64(1); power.Sign() != 0; odd += 2 {
		sum.Add(sum, term.Quo(power, big.NewInt(odd)))
		power.Quo(power, big.NewInt(-x*x))
	}
	return sum
}

// Random returns a word whose letters are drawn independently from 0..letters-1.
func Random(seed uint64, length, letters int) []int {
	rng := rand.New(rand.NewPCG(seed, 0))
	w := make([]int, length)
	for i := range w {
		w[i] = rng.IntN(letters)
	}
	return w
}

// Shuffled returns a random word with `each` copies of each of 0..letters-1.
func Shuffled(seed uint64, letters, each int) []int {
	w := slices.Repeat(Sorted(letters), each)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(w), func(i, j int) { w[i], w[j] = w[j], w[i] })
	return w
}

// Sorted returns the word 0, 1, ..., length-1.
func Sorted(length int) []int {
	w := make([]int, length)
	for i := range w {
		w[i] = i
	}
	return w
}

// Spell writes a word that is not empty as the count command reads it: in a to z
// if they suffice, and else in numbers.
func Spell(w []int) string {
	var text []byte
	if slices.Max(w) < 26 {
		for _, letter := range w {
			text = append(text, 'a'+byte(letter))
		}
		return string(text)
	}
	for _, letter := range w {
		text = strconv.AppendInt(append(text, ','), int64(letter), 10)
	}
	return "[" + string(text[1:]) + "]"
}
