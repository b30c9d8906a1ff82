package poset_test

import (
	"testing"

	"github.com/ordercount/ordercount/poset"
	"github.com/ordercount/ordercount/poset/format"
)

func TestNilIsTheEmptyPoset(t *testing.T) {
	var p *poset.Poset
	if p.Len() != 0 || p.Name(0) != "" || p.Less(0, 1) {
		t.Error("a nil poset has elements")
	}
	for lower, upper := range p.Covers() {
		t.Errorf("a nil poset has the cover %d < %d", lower, upper)
	}
}

func TestNilStreamsAreRefused(t *testing.T) {
	if _, err := format.Read(nil, format.Auto); err == nil {
		t.Error("a nil reader was read")
	}
	if format.Write(nil, new(poset.Poset), format.JSON) == nil {
		t.Error("a nil writer was written to")
	}
}
