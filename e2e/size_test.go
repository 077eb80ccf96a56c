//go:build !check

package e2e

const fullSize = false
