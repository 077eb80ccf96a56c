//go:build check

package ustoday_test

import "testing"

func TestWhoLosesAtFullSize(t *testing.T) { checkWhoLoses(t, lawOf(t, 2026)) }
