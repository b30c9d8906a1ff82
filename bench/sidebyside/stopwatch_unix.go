//go:build linux || darwin

package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// run uses bare system calls, since os/exec would add its own set-up to the time.
func (j job) run() (measurement, error) {
	attributes := &syscall.ProcAttr{Env: os.Environ()}
	for i, name := range j.Files {
		mode := syscall.O_WRONLY | syscall.O_CREAT | syscall.O_TRUNC
		if i == 0 {
			mode = syscall.O_RDONLY
		}
		fd, err := syscall.Open(name, mode|syscall.O_CLOEXEC, 0o644)
		if err != nil {
			return measurement{}, &os.PathError{Op: "open", Path: name, Err: err}
		}
		attributes.Files = append(attributes.Files, uintptr(fd))
	}
	peakUnit := int64(1) // macOS counts bytes, and enforces no limit on memory
	if runtime.GOOS == "linux" {
		peakUnit = 1024
		if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: j.Memory, Max: j.Memory}); err != nil {
			return measurement{}, err
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, j.Limit)
	defer cancel()

	start := time.Now()
	pid, err := syscall.ForkExec(j.Argv[0], j.Argv, attributes)
	if err != nil {
		return measurement{}, err
	}
	spare := context.AfterFunc(ctx, func() { _ = syscall.Kill(pid, syscall.SIGKILL) }) // it may just have ended
	var status syscall.WaitStatus
	var usage syscall.Rusage
	for err = syscall.EINTR; errors.Is(err, syscall.EINTR); {
		_, err = syscall.Wait4(pid, &status, 0, &usage)
	}
	return measurement{
		Time: time.Since(start), CPU: time.Duration(usage.Utime.Nano() + usage.Stime.Nano()),
		Peak: peakUnit * int64(usage.Maxrss), //nolint:unconvert // it has 32 bits on some processors
		Exit: status.ExitStatus(), TimedOut: !spare(),
	}, err
}
