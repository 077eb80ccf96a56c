//go:build !check

package main

const fullSize = false
