package draw

import (
	"errors"
	"testing"

	"github.com/ordercount/ordercount/poset"
)

func TestNilWriterIsRefused(t *testing.T) {
	p := new(poset.Poset)
	for i, err := range []error{Text(nil), SVG(nil), TikZ(nil), DOT(nil), HasseText(nil, p), HasseSVG(nil, p), HasseTikZ(nil, p), HasseDOT(nil, p)} {
		if !errors.Is(err, errNilWriter) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}
