// Package solver solves the economy of package us, for any country, and keeps the contract of package economy.
//
// One year of the Bellman equation is in year.go, which draws on cash.go, continuation.go
// and choose.go. households.go iterates it to a steady state, and path.go along a
// transition. search.go is what a search for prices sees of them.
package solver
