package skeleton

import (
	"math"

	"github.com/ordercount/ordercount/internal/order"
)

// Guess returns a rough estimate of the seconds that Prepare and its plan take on one core.
func Guess(s order.Skeleton) (seconds float64) {
	if s.Vertices > most {
		return math.Inf(1)
	}
	states, n := math.Pow(1.9, float64(s.Vertices-2)), float64(s.Len())
	return states * (1e-6 + n*(1+n/130)*0.3e-9)
}
