// Package uniform gives tests a chi-squared test of a sampler.
package uniform

import (
	"fmt"
	"iter"

	"gonum.org/v1/gonum/stat/distuv"
)

// Check draws perMember samples for each of the members. It returns an error if a
// sample is not among them, or if a uniform sampler would give frequencies so
// uneven less than once in a million tries.
func Check(members [][]int, samples iter.Seq2[[]int, error], perMember int) error {
	seen := make(map[string]int, len(members))
	for _, member := range members {
		seen[fmt.Sprint(member)] = 0
	}
	left := perMember * len(members)
	for sample, err := range samples {
		if err != nil {
			return err
		}
		key := fmt.Sprint(sample)
		if _, isMember := seen[key]; !isMember {
			return fmt.Errorf("the sample %v is not a member", sample)
		}
		seen[key]++
		if left--; left == 0 {
			break
		}
	}
	if left > 0 {
		return fmt.Errorf("the samples ended %d too soon", left)
	}
	statistic := 0.0
	for _, n := range seen {
		statistic += float64((n-perMember)*(n-perMember)) / float64(perMember)
	}
	if len(members) > 1 && (distuv.ChiSquared{K: float64(len(members) - 1)}).Survival(statistic) < 1e-6 {
		return fmt.Errorf("not uniform: chi-squared is %.1f over %d members", statistic, len(members))
	}
	return nil
}
