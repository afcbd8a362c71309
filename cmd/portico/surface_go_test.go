package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// addGo lists what another Go module can import.
func (s surface) addGo(t *testing.T) {
	t.Helper()
	const root = "../../"
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		} else if name := entry.Name(); entry.IsDir() && path != root && (name[0] == '.' || slices.Contains([]string{"internal", "testdata", "node_modules"}, name)) {
			return fs.SkipDir
		} else if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err == nil && file.Name.Name != "main" {
			s.addGoFile("go "+filepath.ToSlash(filepath.Dir(path))[len(root):]+".", file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func (s surface) addGoFile(prefix string, file *ast.File) {
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			receiver := ""
			if n.Recv != nil {
				receiver = strings.TrimPrefix(goType(n.Recv.List[0].Type), "*") + "."
			}
			if n.Name.IsExported() && token.IsExported(receiver+n.Name.Name) {
				s.add("%s%s%s %s", prefix, receiver, n.Name, goType(n.Type))
			}
			return false
		case *ast.ValueSpec:
			for _, name := range n.Names {
				if name.IsExported() {
					s.add("%s%s", prefix, name)
				}
			}
			return false
		case *ast.TypeSpec:
			if n.Name.IsExported() {
				s.addGoType(prefix+n.Name.Name, n.Type)
			}
			return false
		}
		return true
	})
}

// addGoType keeps an interface on one line, since one more method breaks those who implement it.
func (s surface) addGoType(name string, definition ast.Expr) {
	structure, ok := definition.(*ast.StructType)
	if !ok {
		s.add("%s %s", name, goType(definition))
		return
	}
	s.add("%s struct", name)
	for _, field := range structure.Fields.List {
		written := goType(field.Type)
		if field.Names == nil && token.IsExported(written[strings.LastIndexAny(written, "*.")+1:]) {
			s.add("%s embeds %s", name, written)
		}
		for _, fieldName := range field.Names {
			if fieldName.IsExported() {
				s.add("%s.%s %s", name, fieldName, written)
			}
		}
	}
}

// goType prints a type without the names of parameters, which callers do not see.
func goType(e ast.Expr) string {
	ast.Inspect(e, func(n ast.Node) bool {
		if f, ok := n.(*ast.FuncType); ok {
			for _, list := range []*ast.FieldList{f.Params, f.Results} {
				if list == nil {
					continue
				}
				var unnamed []*ast.Field
				for _, field := range list.List {
					unnamed = append(unnamed, slices.Repeat([]*ast.Field{{Type: field.Type}}, max(1, len(field.Names)))...)
				}
				list.List = unnamed
			}
		}
		return true
	})
	return types.ExprString(e)
}
