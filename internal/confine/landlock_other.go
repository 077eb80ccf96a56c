//go:build !linux

package confine

import "errors"

var errUnavailable = errors.New("this machine cannot confine a command")

// Available reports whether this system can confine.
func Available() bool { return false }

// Rules exist only on Linux.
type Rules struct{}

// New fails.
func New(Policy) (*Rules, error) { return nil, errUnavailable }

// Start fails.
func (*Rules) Start(func() error) error { return errUnavailable }

// Close does nothing.
func (*Rules) Close() {}
