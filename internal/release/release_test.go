package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

func TestReleaseRuns(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("builds the command and unpacks it with tar")
	}
	out, name := t.TempDir(), "ordercount_v9.8.7_"+runtime.GOOS+"_"+runtime.GOARCH
	if err := release(t.Context(), "v9.8.7", out, []string{runtime.GOOS + "/" + runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	archive, _ := os.ReadFile(filepath.Join(out, name+".tar.gz"))
	sums, _ := os.ReadFile(filepath.Join(out, "SHA256SUMS"))
	if want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), name); string(sums) != want {
		t.Errorf("SHA256SUMS holds %q, want %q", sums, want)
	}
	cmd := exec.Command("sh", "-c", `tar xzf "$0.tar.gz" && cd "$0" && test -s LICENSE && test -s licences/go/LICENSE &&
		./count --version && ./count class mtg 13242142`, name)
	cmd.Dir = out
	if got, err := cmd.CombinedOutput(); err != nil || string(got) != "count version v9.8.7\n36\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestZip(t *testing.T) {
	packed, err := packZip(map[string]file{"a/count.exe": {0o755, []byte("program")}})
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fs.ReadFile(archive, "a/count.exe"); err != nil || string(got) != "program" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for version, target := range map[string]string{"../v1": "linux/amd64", "v1": "linux"} {
		if release(t.Context(), version, t.TempDir(), []string{target}) == nil {
			t.Errorf("version %q for %q was accepted", version, target)
		}
	}
}
