//go:build !integration

package main

// Syncing files takes about a fifth of these tests' time, and none of them can tell.
// The integration build runs them all again with it.
func init() { testEnvironment = []string{"HEATSWEEP_NO_SYNC=1"} }
