//go:build !linux && !darwin

package main

import "errors"

func (job) run() (measurement, error) {
	return measurement{}, errors.New("runs can be timed only on Linux and macOS")
}
