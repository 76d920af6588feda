package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

//go:embed starter.yaml
var starterSpec []byte

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented starter spec (default sweep.yaml; - prints it)",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			path := "sweep.yaml"
			if len(args) > 0 {
				path = args[0]
			}
			if path == "-" {
				_, err := command.OutOrStdout().Write(starterSpec)
				return err
			}
			if err := writeStarter(path); err != nil {
				return err
			}
			fmt.Fprintf(command.ErrOrStderr(), "Wrote %s. Edit it, then run: heatsweep run %[1]s\n", path)
			return nil
		},
	}
}

func writeStarter(path string) error {
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".toml" || extension == ".json" {
		return usagef("%s: the starter spec is YAML, so give it a name that ends in .yaml", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return usagef("%s exists already; give another name", path)
	} else if err != nil {
		return err
	}
	_, err = file.Write(starterSpec)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
