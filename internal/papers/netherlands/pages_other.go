//go:build !linux

package netherlands

func preferHugePages[T any]([]T) {}
