package main

import (
	"bytes"
	_ "embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

//go:embed starter.yaml
var starterSpec []byte

// schemaName is the file beside a starter spec from which an editor learns the keys.
const schemaName = "heatsweep.schema.json"

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema of a spec, for an editor",
		Example: "  heatsweep schema > " + schemaName,
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return printJSON(command.OutOrStdout(), sweep.Schema())
		},
	}
}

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
			if err := writeSchema(command, filepath.Join(filepath.Dir(path), schemaName)); err != nil {
				return err
			}
			tell(command, "Wrote %s. Edit it, then run: %s", path, commandLine("run", path))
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
	err := writeNewFile(path, append([]byte("# yaml-language-server: $schema="+schemaName+"\n"), starterSpec...))
	if errors.Is(err, fs.ErrExist) {
		return usagef("%s exists already; give another name", path)
	}
	return err
}

// writeSchema leaves a file that is there, which may be the user's own.
func writeSchema(command *cobra.Command, path string) error {
	var schema bytes.Buffer
	if err := printJSON(&schema, sweep.Schema()); err != nil {
		return err
	}
	switch err := writeNewFile(path, schema.Bytes()); {
	case err == nil:
		tell(command, "Wrote %s, from which an editor completes and checks the keys.", path)
		return nil
	case !errors.Is(err, fs.ErrExist):
		return err
	}
	if old, _ := os.ReadFile(path); !bytes.Equal(old, schema.Bytes()) {
		tell(command, "%s is not this version's. To renew it, run: heatsweep schema > %s",
			path, output.ShellCommand(path))
	}
	return nil
}

func writeNewFile(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
