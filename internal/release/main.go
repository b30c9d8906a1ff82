// Release builds the count command for Linux, macOS and Windows, on amd64 and
// arm64, and writes an archive of each and their SHA256SUMS. Run it in a clone:
//
//	go run ./internal/release -version v1.0.0
//
// One tree and one Go release always give the same bytes.
package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ordercount/ordercount/internal/checkout"
)

func main() {
	version := flag.String("version", "", "what count --version prints (default: git describe)")
	out := flag.String("out", "dist", "the `folder` for the archives")
	targets := flag.String("targets", "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64", "a `list` of GOOS/GOARCH")
	if flag.Parse(); flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := release(context.Background(), *version, *out, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(ctx context.Context, version, out string, targets []string) error {
	root, err := checkout.Root(ctx)
	if err != nil {
		return err
	}
	if version == "" {
		if version, err = checkout.Describe(ctx); err != nil {
			return fmt.Errorf("%w; give -version", err)
		}
	}
	if !regexp.MustCompile(`^[\w.+-]+$`).MatchString(version) {
		return fmt.Errorf("the version %q cannot be part of a file name; give one like v1.2.0", version)
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		name, archive, err := build(ctx, root, version, target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o644)
}

// build returns one target's archive, which unpacks into a single folder.
func build(ctx context.Context, root, version, target string) (name string, archive []byte, err error) {
	system, arch, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, errors.New("give a target like linux/arm64")
	}
	program, extension, pack := "count", ".tar.gz", packTar
	if system == "windows" {
		program, extension, pack = "count.exe", ".zip", packZip
	}
	scratch, err := os.MkdirTemp("", "release")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()

	// The baseline processors: the vector kernels are chosen at run time.
	environment := []string{"GOOS=" + system, "GOARCH=" + arch, "GOAMD64=v1", "GOARM64=v8.0"}
	if err := checkout.BuildCount(ctx, filepath.Join(scratch, program), version, environment...); err != nil {
		return "", nil, err
	}
	sources, err := documents(ctx, root, environment)
	if err != nil {
		return "", nil, err
	}
	sources[program] = filepath.Join(scratch, program)
	name = strings.Join([]string{"ordercount", version, system, arch}, "_")
	files := map[string]file{}
	for inside, source := range sources {
		f := file{mode: 0o644}
		if inside == program {
			f.mode = 0o755
		}
		if f.data, err = os.ReadFile(source); err != nil {
			return "", nil, err
		}
		files[name+"/"+inside] = f
	}
	archive, err = pack(files)
	return name + extension, archive, err
}

// documents maps names in an archive to the files of the manual, and to the
// licences of all that is linked into the command.
func documents(ctx context.Context, root string, environment []string) (map[string]string, error) {
	sources := map[string]string{}
	for _, pattern := range []string{"LICENSE", "*.md", "docs/*.*", "docs/*/*.*"} {
		names, err := fs.Glob(os.DirFS(root), pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			sources[name] = filepath.Join(root, name)
		}
	}
	list := exec.CommandContext(ctx, "go", "list", "-deps", "-f",
		`{{if .Standard}}go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`, "./cmd/count")
	list.Dir, list.Env = root, append(os.Environ(), environment...)
	modules, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	for line := range strings.Lines(string(modules)) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		licences, _ := fs.Glob(os.DirFS(folder), "LICEN[CS]E*") // the pattern is well formed
		if len(licences) == 0 {
			return nil, fmt.Errorf("%s has no licence file in %s", module, folder)
		}
		sources["licences/"+module+"/"+licences[0]] = filepath.Join(folder, licences[0])
	}
	return sources, nil
}
