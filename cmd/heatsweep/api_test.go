//go:build integration && linux

package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/heatsweep/heatsweep"

// promises lists all that a program can use of the module in a folder, a fact to a line.
// Unlike apidiff, it follows an alias into the internal package that a type has moved to.
func (w *workspace) promises(dir string) (facts []string) {
	exportFile, public := map[string]string{}, []string{}
	for line := range strings.Lines(w.system("go", "list", "-C", dir, "-export", "-deps", "-f", "{{.Name}} {{.ImportPath}} {{.Export}}", "./...")) {
		fields := append(strings.Fields(line), "")
		exportFile[fields[1]] = fields[2]
		if strings.HasPrefix(fields[1], module) && !strings.Contains(fields[1], "/internal") && fields[0] != "main" && fields[2] != "" {
			public = append(public, fields[1])
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exportFile[path]) })
	for _, path := range public {
		p, err := packages.Import(path)
		w.check(err)
		for _, name := range p.Scope().Names() {
			add := func(what string, t types.Type) {
				facts = append(facts, fmt.Sprintf("%s.%s%s: %s", p.Name(), name, what, spell(t)))
			}
			switch object := p.Scope().Lookup(name).(type) {
			case *types.TypeName:
				if object.Exported() {
					describeType(object.Type(), add)
				}
			case *types.Const:
				if object.Exported() && name != "FormatVersion" { // which is there to change
					add(" = "+object.Val().String(), object.Type())
				}
			default:
				if object.Exported() {
					add("", object.Type())
				}
			}
		}
	}
	return facts
}

// spell leaves out packages, and the names of a function's parameters.
func spell(t types.Type) string {
	f, isFunction := t.(*types.Signature)
	if !isFunction {
		return types.TypeString(t, func(*types.Package) string { return "" })
	}
	list := func(tuple *types.Tuple) []string {
		return mapped(slices.Collect(tuple.Variables()), func(v *types.Var) string { return spell(v.Type()) })
	}
	return fmt.Sprint("func", list(f.Params()), f.Variadic(), list(f.Results()))
}

func describeType(t types.Type, add func(what string, t types.Type)) {
	if types.Comparable(t) {
		add(" == itself", types.Typ[types.Bool])
	}
	if fields, isStruct := t.Underlying().(*types.Struct); !isStruct {
		add("", t.Underlying())
	} else {
		for field := range fields.Fields() {
			if field.Exported() {
				add("."+field.Name(), field.Type())
			}
		}
	}
	for on, receiver := range map[string]types.Type{".": t, "(pointer).": types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				add(on+method.Obj().Name(), method.Type())
			}
		}
	}
}

func TestTheGoAPIOfEachReleaseStillHolds(t *testing.T) { forEachRelease(t, goAPIStillHolds) }

func goAPIStillHolds(w *workspace, release string) {
	old, now := w.promises(w.releasedSource(release)), w.promises(inCheckout(w, "."))
	if !slices.Contains(old, "sweep.Options.Workers: int") {
		w.Fatalf("the release's API was read as %q", old)
	}
	for _, fact := range old {
		if !slices.Contains(now, fact) {
			w.Errorf("no longer true: %s", fact)
		}
	}

	// The released command, as a program outside the module.
	w.check(os.CopyFS(w.path("outside"), os.DirFS(filepath.Join(w.releasedSource(release), "cmd", "heatsweep"))))
	w.write("outside/go.mod", "module outside\n\ngo 1.26.0\n\nrequire "+module+" v0.0.0\n")
	w.write("go.work", "go 1.26.0\n\nuse ./outside\nuse "+inCheckout(w, ".")+"\n\nreplace "+module+" v0.0.0 => "+inCheckout(w, ".")+"\n")
	w.system("env", "CGO_ENABLED=0", "go", "build", "-C", "outside", "-o", w.path("released"), ".")
	w.write("spec.yaml", smallSpec)
	w.system(w.path("released"), "run", "spec.yaml", "--out", "by-released")
	w.run("run", "spec.yaml", "--out", "by-this")
	w.sameTables("by-released", "by-this")
}
