package main

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep"
)

// answerFlags holds what room, place and calibrate have in common: each answers a question about a spec, and
// can save a table and a picture. They save before they print, since a reader such as head may end the program
// by closing its pipe.
type answerFlags struct {
	specFlags
	out     string
	picture pictureFlag
	asJSON  bool
}

func (f *answerFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&f.asJSON, "json", false, "print JSON")
	f.specFlags.register(command)
}

// read returns the spec. It refuses a table or a picture that would replace an input, or each other.
func (f *answerFlags) read(command *cobra.Command, args []string, inputs ...string) (sweep.Source, error) {
	source, err := f.specFlags.read(command, args)
	if err != nil {
		return source, err
	}
	if f.out != "" && filepath.Clean(f.out) == filepath.Clean(f.picture.path) {
		return source, usagef("%s cannot hold both the table and the picture", f.out)
	}
	return source, errors.Join(source.CheckOutput(f.out, inputs...), source.CheckOutput(f.picture.path, inputs...))
}

// saveTable writes the file of --out, if that was given.
func (f *answerFlags) saveTable(command *cobra.Command, write func(io.Writer) error) error {
	return save(command, "Wrote", f.out, write)
}

// savePicture draws a figure, if one was asked for.
func (f *answerFlags) savePicture(command *cobra.Command, figure func() chart.Figure) error {
	return save(command, "Drew", f.picture.path, func(w io.Writer) error { return figure().Write(w, f.picture.format) })
}

func save(command *cobra.Command, verb, path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	if err := table.WriteFile(path, write); err != nil {
		return err
	}
	tell(command, "%s %s", verb, path)
	return nil
}

// pictureFlag is a flag that names a file to draw in. Its extension gives the format.
type pictureFlag struct{ path, format string }

func (p *pictureFlag) String() string { return p.path }
func (p *pictureFlag) Type() string   { return "file" }

func (p *pictureFlag) Set(path string) error {
	p.path, p.format = path, strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
	if !slices.Contains([]string{"svg", "pdf", "png", "csv"}, p.format) {
		return errors.New("want a name that ends in .svg, .pdf, .png or .csv")
	}
	return nil
}
