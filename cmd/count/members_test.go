package main

import (
	"bufio"
	"bytes"
	"cmp"
	"os/exec"
	"testing"
)

func TestNamesAreOrderedByTheirNumbers(t *testing.T) {
	names := []string{"", "-1", "0", "01", "1", "1.2", "1.10", "2", "10", "99999999999999999999999", "A", "a", "a 1", "a1", "a2b", "a10", "ab", "é"}
	for i, a := range names {
		for j, b := range names {
			if got := compareNames(a, b); got != cmp.Compare(i, j) {
				t.Errorf("compareNames(%q, %q) = %d", a, b, got)
			}
		}
	}
}

func TestEndlessOutputEndsQuietlyWithItsPipe(t *testing.T) {
	for _, args := range [][]string{{"list"}, {"sample", "-n", "1000000000000"}} {
		cmd := exec.CommandContext(t.Context(), "count", append(args, "class", "lst", "(abcd)^50")...)
		var remarks bytes.Buffer
		cmd.Stderr = &remarks
		pipe, err := cmd.StdoutPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err != nil {
			t.Fatal(err)
		}
		if line, err := bufio.NewReader(pipe).ReadString('\n'); err != nil || len(line) != 201 {
			t.Errorf("%s starts with %q, %v", args[0], line, err)
		}
		if err := pipe.Close(); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); err == nil || remarks.Len() > 0 {
			t.Errorf("%s ends with %v, and says %q", args[0], err, remarks.String())
		}
	}
}
