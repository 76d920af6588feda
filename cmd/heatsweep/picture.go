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

// save draws a figure, if the flag was given.
func (p *pictureFlag) save(command *cobra.Command, figure func() chart.Figure) error {
	if p.path == "" {
		return nil
	}
	if err := table.WriteFile(p.path, func(w io.Writer) error { return figure().Write(w, p.format) }); err != nil {
		return err
	}
	notifier(command)("Drew " + p.path)
	return nil
}

// checkOutputs refuses a table or a picture that would replace an input, or each other. Either may be empty.
func checkOutputs(source sweep.Source, out, picture string, inputs ...string) error {
	if out != "" && filepath.Clean(out) == filepath.Clean(picture) {
		return usagef("%s cannot hold both the table and the picture", out)
	}
	return errors.Join(source.CheckOutput(out, inputs...), source.CheckOutput(picture, inputs...))
}
