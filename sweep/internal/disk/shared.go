package disk

import "github.com/heatsweep/heatsweep/output"

// Package output does these three for its own files, under output/internal. Sweep can reach that code only through
// names that are deprecated for other programs, and does so only here.

// Hash returns the SHA-256 of a regular file, as a manifest gives it.
func Hash(path string) (string, error) {
	return output.HashFile(path) //nolint:staticcheck // see above
}

// AnyPlan holds a folder for work that can go on beside any sweep.
const AnyPlan = "*"

// Hold keeps the sweeps of other plans out of a result folder until release is called.
func Hold(dir, planID string) (release func(), err error) {
	return output.Hold(dir, planID) //nolint:staticcheck // see above
}

// Publish adds files to a result folder, and lists them in its manifest.
func Publish(dir string, p output.Publication) error {
	return output.Publish(dir, p) //nolint:staticcheck // see above
}
