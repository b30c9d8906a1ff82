//go:build !linux && !darwin

package settings

func systemMemory() int64 { return assumedFree }

func processLimit() int64 { return unlimited }
