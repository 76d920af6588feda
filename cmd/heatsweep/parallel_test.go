//go:build integration && linux

package main

import (
	"os"
	"regexp"
	"testing"
)

func TestTheManualsRecipeForGNUParallel(t *testing.T) {
	w := newWorkspace(t)
	page, err := os.ReadFile(inCheckout(t, "docs/clusters.md"))
	w.check(err)
	recipe := regexp.MustCompile("(?s)```sh\n(seq [^`]*parallel .*?)```").FindSubmatch(page)
	if recipe == nil {
		t.Fatal("docs/clusters.md has no recipe")
	}
	w.write("sweep.yaml", smallSpec)
	w.env = []string{"HOME=" + w.dir}
	w.expect(w.shell(string(recipe[1])), 0)
	w.run("run", "sweep.yaml", "--out", "local")
	w.sameTables("results/big", "local")
}
