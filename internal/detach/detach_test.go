package detach

import (
	"context"
	"errors"
	"io"
	"testing"
)

func TestResultsPassThrough(t *testing.T) {
	for _, size := range []int{0, longest + 1} {
		got, err := Run(t.Context(), size, func() (int, error) { return 7, io.EOF })
		if got != 7 || !errors.Is(err, io.EOF) {
			t.Errorf("size %d: got %d, %v", size, got, err)
		}
	}
}

func TestCallerLeavesWhileWorkIsStuck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	got, err := Run(ctx, longest+1, func() (int, error) {
		cancel()
		<-release
		return 7, nil
	})
	if got != 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d, %v", got, err)
	}
}
