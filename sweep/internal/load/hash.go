package load

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// Parts lists the files of an input by their paths below it. For one that is no folder, that is the empty path alone.
func Parts(path string) ([]string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return text.Parts(path)
	}
	return []string{""}, nil
}

// Hash returns the SHA-256 of an input file. That of a folder is of the list that sha256sum would print for its parts.
func Hash(path string) (string, error) {
	parts, err := Parts(path)
	if err != nil {
		return "", err
	} else if parts[0] == "" {
		return output.HashFile(path)
	}
	list := sha256.New()
	for _, part := range parts {
		hash, err := output.HashFile(filepath.Join(path, part))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(list, "%s  %s\n", hash, part)
	}
	return fmt.Sprintf("%x", list.Sum(nil)), nil
}
