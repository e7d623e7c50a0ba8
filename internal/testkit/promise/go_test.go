package promise

import (
	"fmt"
	"go/ast"
	"go/doc"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

const module = "github.com/hdptopics/hdptopics"

type listed struct{ path, dir, export string }

func publicPackages(t *testing.T) (public []listed) {
	cmd := exec.Command(testenv.Tool(t, "go"), "list", "-export", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}|{{.Dir}}|{{.Export}}{{end}}`, "./...")
	cmd.Dir, cmd.Stderr = testenv.Root(t), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		if f := strings.Split(strings.TrimSpace(line), "|"); len(f) == 3 && !strings.Contains(f[0], "/internal/") {
			public = append(public, listed{f[0], f[1], f[2]})
		}
	}
	return public
}

func TestGoNamesAreKept(t *testing.T) {
	var lines []string
	for _, p := range publicPackages(t) {
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", func(string) (io.ReadCloser, error) { return os.Open(p.export) }).Import(p.path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, "."+strings.TrimPrefix(p.path, module)+": "+line)
				}
			}
		}
	}
	Keep(t, "go.txt", lines)
}

func describe(object types.Object) []string {
	show := func(t types.Type) string {
		return types.TypeString(withoutNames(t), func(p *types.Package) string {
			if p == object.Pkg() {
				return ""
			}
			return p.Name()
		})
	}
	name := object.Name()
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, show(object.Type()), object.Val())}
	case *types.Var, *types.Func:
		return []string{name + " " + show(object.Type())}
	}

	var lines []string
	kind := show(object.Type().Underlying())
	switch t := object.Type().Underlying().(type) {
	case *types.Struct:
		kind = "struct"
		for field := range t.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s %s", name, field.Name(), show(field.Type())))
			}
		}
	case *types.Interface: // one line, since a method more breaks those who implement it
		var methods []string
		for m := range t.Methods() {
			methods = append(methods, m.Name()+" "+show(m.Type()))
		}
		kind = "interface { " + strings.Join(methods, "; ") + " }"
	}
	for m := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if m.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("%s.%s %s", name, m.Obj().Name(), show(m.Type())))
		}
	}
	return append(lines, "type "+show(object.Type())+" "+kind)
}

// withoutNames drops the names of a function's parameters, which are no promise.
func withoutNames(t types.Type) types.Type {
	s, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	bare := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", withoutNames(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, bare(s.Params()), bare(s.Results()), s.Variadic())
}

func TestPublicPackagesAreDocumented(t *testing.T) {
	for _, p := range publicPackages(t) {
		set := token.NewFileSet()
		paths, _ := filepath.Glob(filepath.Join(p.dir, "*.go"))
		var files []*ast.File
		for _, path := range paths {
			file, err := parser.ParseFile(set, path, nil, parser.ParseComments)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
		if !slices.ContainsFunc(doc.Examples(files...), func(e *doc.Example) bool { return e.Output != "" }) {
			t.Errorf("%s has no Example with an output", p.path)
		}
		pkg, err := doc.NewFromFiles(set, files, p.path)
		if err != nil {
			t.Fatal(err)
		}
		comments := map[string]string{"the package": pkg.Doc}
		funcs, values := pkg.Funcs, slices.Concat(pkg.Consts, pkg.Vars)
		for _, typ := range pkg.Types {
			comments[typ.Name] = typ.Doc
			funcs, values = slices.Concat(funcs, typ.Funcs, typ.Methods), slices.Concat(values, typ.Consts, typ.Vars)
		}
		for _, f := range funcs {
			comments[f.Recv+" "+f.Name] = f.Doc
		}
		for _, v := range values {
			for _, spec := range v.Decl.Specs {
				s := spec.(*ast.ValueSpec)
				comments[s.Names[0].Name] = v.Doc + s.Doc.Text() + s.Comment.Text()
			}
		}
		for name, comment := range comments {
			if comment == "" {
				t.Errorf("%s: %s has no doc comment", p.path, name)
			}
		}
	}
}
