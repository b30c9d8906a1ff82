//go:build linux || darwin

package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ordercount/ordercount/internal/ordertest"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == stopwatchArgument {
		main()
	}
	m.Run()
}

// script writes a shell script that stands in for a program.
func script(t *testing.T, body string) string {
	path := filepath.Join(t.TempDir(), "program")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRace(t *testing.T) {
	const right, logOf36 = "echo 36", "echo 0.1 -- LINEXT_LOG_COUNT 3.58351893846 >&2"
	for _, c := range []struct {
		name, count, linext, lecount string
		want                         [3]string
		faults                       int
	}{
		{"all agree", right, logOf36, right, [3]string{}, 0},
		{"wrong residue", "echo 37", "", right, [3]string{wrong, missing, ""}, 1},
		{"wrong logarithm", right, "echo LINEXT_LOG_COUNT 3.5835190", "", [3]string{"", wrong, missing}, 1},
		{"no answer", right, "true", "true", [3]string{"", wrong, wrong}, 2},
		{"failures", "exit 3", "echo std::bad_alloc >&2; exit 1", "exit 1", [3]string{refused, noMemory, failed}, 0},
		{"crash", "exit 2", "", "", [3]string{failed, missing, missing}, 1},
		{"slower peer", right, logOf36, "exec sleep 30", [3]string{"", "", timedOut}, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := &bench{ctx: t.Context(), scratch: t.TempDir(), limit: time.Minute, memory: 1 << 20}
			for path, body := range map[*string]string{&b.countPath: c.count, &b.linextPath: c.linext, &b.lecountPath: c.lecount} {
				if body != "" {
					*path = script(t, body)
				}
			}
			s := subject{residue: "36", matrix: func() string { return "matrix" }}
			entrants := []entrant{b.count(s), b.linext(s), b.lecount(s)}
			entrants[2].rival = c.want[2] == timedOut // else a busy machine could cut it short
			r := b.race(s, entrants...)
			if got := [3]string{r[0].failure, r[1].failure, r[2].failure}; got != c.want || len(b.faults) != c.faults {
				t.Errorf("got %q with faults %v; want %q with %d", got, b.faults, c.want, c.faults)
			}
		})
	}
}

func TestJudgeWithoutResidue(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"1\n2", "1\n2"}: true, {"1\n2", "1\n3"}: false, {"1", "exp 0"}: true, {"many", "exp 0"}: false, {"1", "exp inf"}: false,
		{"1" + strings.Repeat("0", 400), "exp 921.034037198"}: true, {"123456789012345678901", "123456789012345678902"}: false,
	} {
		var j judge
		if got := j.hear("a", pair[0]) == nil && j.hear("b", pair[1]) == nil; got != want {
			t.Errorf("%.30q: agreement is %v", pair, got)
		}
	}
}

func TestFormulas(t *testing.T) {
	known := map[string]string{}
	for _, row := range ordertest.Table(t, "known-values.tsv") {
		known[row["name"]] = residue(row["count"])
	}
	for name, got := range map[string]string{
		"zigzag-65": eulerResidue(65).String(), "grid-3x30": gridResidue(3, 30).String(),
		"antichain-35": new(bench).forestResidue("antichain-35").String(),
	} {
		if got != known[name] {
			t.Errorf("%s: got %s, want %s", name, got, known[name])
		}
	}
}

func TestSummaries(t *testing.T) {
	r := summarise([]result{{time: 9 * time.Second, peak: 3 << 20}, {time: time.Second}, {time: 2 * time.Second}})
	capped, quick := result{failure: timedOut, time: time.Second}, result{time: 20 * time.Millisecond}
	var s speedups
	s.add(r, quick)
	s.add(quick, quick)
	s.add(capped, quick)
	got := strings.Join([]string{r.String(), r.memory(), ratio(capped, quick), s.String()}, "; ")
	if want := "2.00 s; 3.00 MiB; > 50.0; geometric mean 10.0, least 1.00, over the 2 of 3"; !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRunWithoutPeers(t *testing.T) {
	if testing.Short() {
		t.Skip("builds count")
	}
	out := t.TempDir()
	err := run(t.Context(), []string{"-out", out, "-repeat=0", "-point-cap=50ms", "-only=^mst-4-182$", "-sections=near-words,plot-letters"})
	if err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile(filepath.Join(out, "near-words.md")); !strings.Contains(string(text), "| mst-4-182 | missing | missing |") {
		t.Errorf("the table is:\n%s", text)
	}
	picture, _ := os.ReadFile(filepath.Join(out, "letters.svg"))
	if err := xml.Unmarshal(picture, new(struct{})); err != nil || !strings.Contains(string(picture), "linext (missing)") {
		t.Errorf("the plot is:\n%s\n%v", picture, err)
	}
}
