// Package e2e tests the built program where a script cannot: under signals, on
// a full disk, on a cluster, and rebuilt from edited source.
package e2e
