package main

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// logarithmMark opens an answer that is only the count's natural logarithm.
const logarithmMark = "exp "

// A judge holds the answers in one race against each other and a known residue.
type judge struct {
	residue string
	heard   [][2]string // names and answers
}

func (j *judge) hear(name, answer string) error {
	if answer == "" {
		return fmt.Errorf("%s gives no answer", name)
	}
	if j.residue != "" && !strings.HasPrefix(answer, logarithmMark) && residue(answer) != j.residue {
		return fmt.Errorf("%s gives %.40q, whose residue is not %s", name, answer, j.residue)
	}
	for _, earlier := range j.heard {
		if earlier[1] == answer {
			return nil
		}
		if !agree(answer, earlier[1]) {
			return fmt.Errorf("%s gives %.40q, but %s gives %.40q", name, answer, earlier[0], earlier[1])
		}
	}
	j.heard = append(j.heard, [2]string{name, answer})
	return nil
}

// agree compares two answers that are spelled differently.
func agree(a, b string) bool {
	if !strings.HasPrefix(a, logarithmMark) && !strings.HasPrefix(b, logarithmMark) {
		return false
	}
	const tolerance = 1e-10 // linext prints 12 digits
	x, y := logarithm(a), logarithm(b)
	return math.Abs(x-y) <= tolerance*max(1, min(x, y))
}

// logarithm returns NaN, which agrees with nothing, if the answer is no number.
func logarithm(answer string) float64 {
	text, isLogarithm := strings.CutPrefix(answer, logarithmMark)
	if !isLogarithm {
		text = "0." + text
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil:
		return math.NaN()
	case isLogarithm:
		return x
	}
	return math.Log(x) + float64(len(answer))*math.Ln10
}

const modulus = 1<<61 - 1

func multiply(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return bits.Rem64(high, low, modulus)
}

// residue reduces a decimal number as testdata does. It is "" for any other text.
func residue(digits string) string {
	var r uint64
	for _, digit := range []byte(digits) {
		if digit < '0' || digit > '9' {
			return ""
		}
		r = (multiply(r, 10) + uint64(digit-'0')) % modulus
	}
	return strconv.FormatUint(r, 10)
}
