package split

import (
	"testing"

	"github.com/ordercount/ordercount/linext/internal/enginetest"
)

func TestEngine(t *testing.T) { enginetest.Run(t, Prepare) }
