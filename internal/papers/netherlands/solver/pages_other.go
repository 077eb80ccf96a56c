//go:build !linux

package solver

func preferHugePages[T any]([]T) {}
