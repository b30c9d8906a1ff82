package fault

import (
	"errors"
	"fmt"
	"math/big"
)

// CheckIndex returns an error, of bad input, unless 0 ≤ index < count. A nil count
// is one that is not known yet.
func CheckIndex(index, count *big.Int) error {
	switch {
	case index == nil:
		return errors.New("the index is nil")
	case index.Sign() < 0:
		return fmt.Errorf("the index %s is out of range: indices start at 0", abridge(index))
	case count != nil && index.Cmp(count) >= 0:
		last := new(big.Int).Sub(count, big.NewInt(1))
		return fmt.Errorf("the index %s is out of range: indices run from 0 to %s", abridge(index), abridge(last))
	}
	return nil
}

// abridge spells a number for a message.
func abridge(n *big.Int) string {
	const shown = 30
	digits := n.String()
	if len(digits) <= 3*shown {
		return digits
	}
	return fmt.Sprintf("%s...%s (%d digits)", digits[:shown], digits[len(digits)-shown:], len(digits))
}
