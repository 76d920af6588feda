package text

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const maxParts = 100_000

var errFolder = errors.New("is a folder, and only a table may be a folder of Parquet files")

var digitRun = regexp.MustCompile(`\d+`)

// Parts lists the files of a table that is a folder, as Spark, Dask, DuckDB and pandas write one, by their paths
// within it. As those do, it passes over names that start with "." or "_". Part 2 comes before part 10.
func Parts(dir string) (parts []string, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		base := filepath.Base(name)
		isHidden := name != "." && strings.ContainsAny(base[:1], "._") && !strings.Contains(base, "=")
		switch {
		case err != nil:
			return err
		case isHidden && entry.IsDir():
			return fs.SkipDir
		case isHidden || entry.IsDir() || strings.HasSuffix(name, ".crc"):
			return nil
		case len(parts) == maxParts:
			return fmt.Errorf("it is over the limit of %d files", maxParts)
		case !isParquetFile(filepath.Join(dir, name)):
			return fmt.Errorf("it is a folder, and %s in it is no Parquet file; "+
				"name a file, or a folder of nothing but a table's parts", Quote(name))
		}
		parts = append(parts, name)
		return nil
	})
	if err == nil && len(parts) == 0 {
		err = errors.New("it is a folder with no Parquet files")
	}
	if err != nil {
		return nil, &Error{Path: dir, Err: err}
	}
	padded := map[string]string{}
	for _, name := range parts {
		padded[name] = digitRun.ReplaceAllStringFunc(name, func(run string) string { return fmt.Sprintf("%020s", run) })
	}
	slices.SortStableFunc(parts, func(a, b string) int { return cmp.Compare(padded[a], padded[b]) })
	return parts, nil
}

func isParquetFile(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // opening a pipe may block
		return false
	}
	f, err := Open(path, 1<<62)
	if err != nil {
		return false
	}
	defer f.Close()
	return f.isParquet() && !f.gzipped
}

// partLines reads a folder as one table. The folders in it that are named as column=value add columns.
func (f *File) partLines() *Lines {
	parts, err := Parts(f.Path)
	if err != nil {
		return &Lines{path: f.Path, err: err}
	}
	var sizeBytes int64
	for _, part := range parts {
		if info, err := os.Stat(filepath.Join(f.Path, part)); err == nil { // an error comes again when it is opened
			sizeBytes += info.Size()
		}
	}
	limitBytes := f.limitFor(sizeBytes)
	return f.rowLines(f.Path, Parquet, limitBytes, func(row rowFunc) error {
		joined := joinedParts{row: row, first: parts[0], wanted: true}
		for _, part := range parts {
			if err := joined.read(f.Path, part, limitBytes); err != nil {
				return fmt.Errorf("%s: %w", part, err)
			} else if !joined.wanted {
				break
			}
		}
		return nil
	})
}

// joinedParts gives the rows of several files under the header of the first.
type joinedParts struct {
	row    rowFunc
	first  string
	header []string
	wanted bool
}

func (j *joinedParts) read(dir, part string, limitBytes int64) error {
	file, err := os.Open(filepath.Join(dir, part))
	if err != nil {
		return withoutPath(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return withoutPath(err)
	}
	var order []int // for each column of the header, its place in this part
	var values, cells [][]byte
	var isText []bool
	var mismatch error
	err = parquetRows(io.NewSectionReader(file, 0, info.Size()), limitBytes)(func(own [][]byte, ownIsText []bool) bool {
		if order == nil {
			var names []string
			names, values = withPartition(own, part)
			order, mismatch = j.orderOf(names)
			return mismatch == nil && j.wanted
		}
		cells, isText = cells[:0], isText[:0]
		for _, i := range order {
			if i < len(own) {
				cells, isText = append(cells, own[i]), append(isText, ownIsText[i])
			} else {
				cells, isText = append(cells, values[i-len(own)]), append(isText, false)
			}
		}
		j.wanted = j.row(cells, isText)
		return j.wanted
	})
	return cmp.Or(mismatch, err)
}

// withPartition returns the names of a part's columns and then of those in its path, and the values of the latter.
func withPartition(header [][]byte, part string) (names []string, values [][]byte) {
	for _, name := range header {
		names = append(names, string(name))
	}
	folders := strings.Split(part, "/")
	for _, folder := range folders[:len(folders)-1] {
		if name, value, ok := strings.Cut(folder, "="); ok && !slices.Contains(names, name) {
			if unescaped, err := url.PathUnescape(value); err == nil {
				value = unescaped
			}
			value = strings.TrimSuffix(value, "__HIVE_DEFAULT_PARTITION__") // which stands for null
			names, values = append(names, name), append(values, []byte(value))
		}
	}
	return names, values
}

// orderOf passes the first header on, and checks that the others match it.
func (j *joinedParts) orderOf(names []string) (order []int, err error) {
	if j.header == nil {
		j.header = names
		var cells [][]byte
		for _, name := range names {
			cells = append(cells, []byte(name))
		}
		j.wanted = j.row(cells, nil)
	}
	if !slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(j.header))) {
		return nil, fmt.Errorf("its columns are %.200q, but those of %s are %.200q", names, j.first, j.header)
	}
	for _, name := range j.header {
		order = append(order, slices.Index(names, name))
	}
	return order, nil
}
