package ledger

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

// keep opens the checkpoint of a batch of three lines.
func keep(t *testing.T, path string) (l *Ledger, stop func()) {
	t.Helper()
	l = New(jobOf(1, 2, 3), Shard{})
	stop, err := l.Keep(path, func(err error) { t.Error(err) })
	must(t, err)
	t.Cleanup(stop)
	return l, stop
}

func answerLines(t *testing.T, path string, lines ...int) {
	t.Helper()
	l, stop := keep(t, path)
	for _, line := range lines {
		l.EnterAnswer(line, &Answer{Count: strconv.Itoa(line)})
	}
	stop()
}

func requireLines(t *testing.T, path string, want ...int) {
	t.Helper()
	l, stop := keep(t, path)
	stop()
	for line := range 3 {
		if a := l.Answer(line); (a != nil) != slices.Contains(want, line) || a != nil && a.Count != strconv.Itoa(line) {
			t.Errorf("line %d has %v, want answers to %v", line, a, want)
		}
	}
}

func requireRefusal(t *testing.T, path string, job Job, shard Shard, text string) {
	t.Helper()
	before, _ := os.ReadFile(path)
	_, err := New(job, shard).Keep(path, nil)
	requireError(t, err, text)
	if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
		t.Errorf("the file became %q", after)
	}
}

func TestTwoRunsShareACheckpoint(t *testing.T) {
	path := filepath.Join(t.TempDir(), "saved")
	slow, stop := keep(t, path)
	answerLines(t, path, 2)
	slow.EnterAnswer(0, &Answer{Count: "0"})
	stop()
	requireLines(t, path, 0, 2)
}

func TestOtherFilesAreLeftUntouched(t *testing.T) {
	folder := t.TempDir()
	path, job := filepath.Join(folder, "saved"), jobOf(1, 2, 3)
	answerLines(t, path, 1)
	requireRefusal(t, path, jobOf(1, 3, 2), Shard{}, "another job")
	requireRefusal(t, path, job, Shard{1, 2}, "this is shard 1/2")
	requireRefusal(t, folder, job, Shard{}, "folder")
	requireRefusal(t, filepath.Join(folder, "absent", "saved"), job, Shard{}, "cannot save")

	good := contentOf(t, path)
	must(t, os.Chmod(path, 0o444))
	requireRefusal(t, path, job, Shard{}, "read-only")
	must(t, os.Chmod(path, 0o644))
	for size := 1; size < len(good)-1; size++ {
		must(t, os.WriteFile(path, good[:size], 0o644))
		requireRefusal(t, path, job, Shard{}, "cut off")
	}
	must(t, os.WriteFile(path, append(good, "notes"...), 0o644))
	requireRefusal(t, path, job, Shard{}, "follows its end")
	must(t, os.WriteFile(path, nil, 0o644))
	requireLines(t, path)
}

func TestAFinishedCheckpointNeedOnlyBeReadable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "saved")
	answerLines(t, path, 0, 1, 2)
	must(t, os.Chmod(path, 0o444))
	requireLines(t, path, 0, 1, 2)
}

func TestAFileThatAppearsLaterIsLeftUntouched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "saved")
	l := New(jobOf(1, 2), Shard{})
	var warnings error
	stop, err := l.Keep(path, func(err error) { warnings = errors.Join(warnings, err) })
	must(t, err)
	must(t, os.Remove(path))
	answerLines(t, path, 1)
	l.EnterAnswer(0, &Answer{Count: "9"})
	stop()
	requireError(t, warnings, "another job")
	requireLines(t, path, 1)
}

func TestALinkStaysALink(t *testing.T) {
	folder := t.TempDir()
	link, loop := filepath.Join(folder, "link"), filepath.Join(folder, "loop")
	if err := errors.Join(os.Symlink("target", link), os.Symlink("loop", loop)); err != nil {
		t.Skip(err)
	}
	answerLines(t, link, 0)
	answerLines(t, link, 1)
	requireLines(t, filepath.Join(folder, "target"), 0, 1)
	requireRefusal(t, loop, jobOf(1), Shard{}, "loop")
}

func TestOnlyStaleDraftsAreRemoved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "saved")
	ages := map[string]time.Duration{"0000000a": 0, "0000000b": 2 * staleAfter, "my-notes": 2 * staleAfter}
	for tag, age := range ages {
		must(t, os.WriteFile(path+draftMark+tag, nil, 0o644))
		must(t, os.Chtimes(path+draftMark+tag, time.Time{}, time.Now().Add(-age)))
	}
	answerLines(t, path, 0)
	want := []string{path, path + draftMark + "0000000a", path + draftMark + "my-notes"}
	if left, _ := filepath.Glob(path + "*"); !slices.Equal(left, want) {
		t.Errorf("%v are left, want %v", left, want)
	}
}
