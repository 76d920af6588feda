//go:build integration && linux

package main

import (
	"regexp"
	"testing"
)

func TestTheManualsRecipeForGNUParallel(t *testing.T) {
	w := newWorkspace(t)
	recipe := regexp.MustCompile("(?s)```sh\n(seq [^`]*parallel .*?)```").FindStringSubmatch(w.page("docs/running.md"))
	if recipe == nil {
		t.Fatal("docs/running.md has no recipe")
	}
	w.write("sweep.yaml", smallSpec)
	w.env = []string{"HOME=" + w.dir}
	w.expect(w.shell(recipe[1]), 0)
	w.run("run", "sweep.yaml", "--out", "local")
	w.sameTables("results/big", "local")
}
