// Package checkout lets the project's tools find and build the clone they run in.
package checkout

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

const module = "github.com/ordercount/ordercount"

// Root returns the folder of the module's go.mod.
func Root(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{if .Main}}{{.Dir}}{{end}}", module).Output()
	root := strings.TrimSpace(string(out))
	if err != nil || root == "" {
		return "", errors.New("run this in a clone of ordercount, with go on the PATH")
	}
	return root, nil
}

// Describe names the commit, by a tag if there is one, and marks local changes.
func Describe(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, "git", "describe", "--tags", "--always", "--dirty").Output()
	if err != nil {
		return "", fmt.Errorf("git describe: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}

// BuildCount builds the count command as it is released. The environment may name
// another GOOS and GOARCH.
func BuildCount(ctx context.Context, output, version string, environment ...string) error {
	cmd := exec.CommandContext(ctx, "go", "build", "-trimpath", "-buildvcs=false",
		"-ldflags=-s -w -X main.version="+version, "-o", output, module+"/cmd/count")
	cmd.Env = append(append(os.Environ(), "CGO_ENABLED=0"), environment...)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("building count: %w\n%s", err, out)
	}
	return nil
}
