//go:build check

package datafile

import "testing"

func TestDamagedLengthsAtEveryByte(t *testing.T) { damage(t, 1) }
