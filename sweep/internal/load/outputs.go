package load

import (
	"fmt"
	"maps"
	"os"
	"slices"
)

// CheckOutput refuses a path at which a spec or a file that it names stands,
// under whatever name, or one of some further inputs. Its error is an [*InputError].
func (source Source) CheckOutput(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	specs, _ := source.readSpecs() // a wrong spec is refused when it is loaded
	for _, s := range specs {
		for _, file := range slices.Concat(s.Files(), s.Tables()) {
			inputs = append(inputs, s.Path(file))
		}
	}
	return source.refuseInput(path, inputs)
}

// CheckOutput is [Source.CheckOutput] for a sweep that is loaded.
func (p *Sweep) CheckOutput(path string) error {
	return p.Source.refuseInput(path, slices.Sorted(maps.Values(p.Paths)))
}

func (source Source) refuseInput(path string, inputs []string) error {
	target, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // what is not there cannot be lost
	}
	for _, file := range source.Specs {
		if file.Text == nil {
			inputs = append(inputs, file.Path)
		}
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return BadInput(fmt.Errorf("%s is an input, and writing there would replace it; "+
				"choose another place for the output", input))
		}
	}
	return nil
}
