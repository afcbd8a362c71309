package lang_test

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/portico-lang/portico/lang"
)

func TestLayout(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "",
		"\n\n# only\n\n":         "# only\n",
		"let  x=-a*( b-1 ) ^ -2": "let x = -a * (b - 1)^-2\n",
		"let x=[1,2,3,]\n\n\n\nshow  x [1 .. 2]#c": "let x = [1, 2, 3]\n\nshow x[1..2] #c\n",
		"let r={ a:45cm,...q }\r\nshow r":          "let r = {a: 45 cm, ...q}\r\nshow r\r\n",
		"fn f(x:[Length] ?,k=2)->Force|None{x}":    "fn f(x: [Length]?, k = 2) -> Force | None { x }\n",
		"let x = f(\na, b,\n      c)":              "let x = f(\n  a, b,\n  c,\n)\n",
		"let x = f(a,\nb,\n)":                      "let x = f(a,\n  b)\n",
		"let x = [\ni\nfor i in y]":                "let x = [\n  i\n  for i in y\n]\n",
		"let x = [\n1 # one\n# last\n]":            "let x = [\n  1, # one\n  # last\n]\n",
		"frame F {a()\n\n\nb()\n\n}":               "frame F {\n  a()\n\n  b()\n}\n",
		"if a and\nb {\nshow 1\n}\nelse {show 2}":  "if a and\n  b {\n  show 1\n} else { show 2 }\n",
		"let x = if a {1}\nelse {2}":               "let x = if a { 1 }\n  else { 2 }\n",
		"note  \"a  { f( \"b\" ) }\"":              "note \"a  { f( \"b\" ) }\"\n",
		"show 6 m/h0x":                             "",
	} {
		got, faults := lang.Format(lang.NewSource("", text))
		if got != want || (faults != nil) != (text != "" && want == "") {
			t.Errorf("%q: got %q, %v", text, got, faults)
		}
	}
}

// meaning writes a tree without its places.
func meaning(text string) string {
	file, faults := lang.Parse(lang.NewSource("", text))
	var out strings.Builder
	for _, s := range file.Statements {
		lang.Walk(s, func(n lang.Node) bool {
			children := -1
			lang.Walk(n, func(inner lang.Node) bool { children++; return inner == n })
			fmt.Fprintf(&out, "\n%T %d ", n, children)
			switch n := n.(type) {
			case *lang.Declaration:
				fmt.Fprint(&out, n.Keyword, n.Doc)
			case *lang.Output:
				out.WriteString(n.Keyword)
			case *lang.Binary:
				out.WriteString(n.Operator)
			case *lang.Unary:
				out.WriteString(n.Operator)
			case *lang.String:
				fmt.Fprintf(&out, "%q", n.Texts)
			case *lang.Name, *lang.Number, *lang.Constant:
				out.WriteString(strings.Join(strings.Fields(n.Place().Excerpt()), ""))
			}
			return true
		})
	}
	return fmt.Sprint(len(faults), out.String())
}

var marker = regexp.MustCompile(`# kept \d+`)

func holdFormat(t *testing.T, text string) (parses bool) {
	t.Helper()
	if _, faults := lang.Parse(lang.NewSource("", text)); faults != nil {
		return false
	}
	once, faults := lang.Format(lang.NewSource("", text))
	twice, _ := lang.Format(lang.NewSource("", once))
	switch {
	case faults != nil:
		t.Fatalf("%v in\n%s", faults, text)
	case once != twice:
		t.Fatalf("a second pass changed\n%s\nto\n%s\nfrom\n%s", once, twice, text)
	case meaning(text) != meaning(once):
		t.Fatalf("the meaning changed from\n%s\nto\n%s", text, once)
	case fmt.Sprint(marker.FindAllString(text, -1)) != fmt.Sprint(marker.FindAllString(once, -1)):
		t.Fatalf("a comment was lost from\n%s\nin\n%s", text, once)
	}
	return true
}

// Every statement of the project's scripts is formatted as it is, and with its spaces and breaks disturbed.
func TestFormatKeepsMeaningAndSettles(t *testing.T) {
	random, joints, parsed := rand.New(rand.NewPCG(9, 9)), regexp.MustCompile(` +|[(\[{,]|[)\]}]`), 0
	disturb := func(joint string) string {
		extra := []string{" ", "\t", "\n", "\n\n\n", fmt.Sprintf(" # kept %d\n", random.IntN(999))}[random.IntN(5)]
		switch random.IntN(24) {
		case 0:
			return joint + extra
		case 1:
			return extra + joint
		case 2:
			return strings.TrimSpace(joint)
		}
		return joint
	}
	for _, root := range []string{"../stdlib/codes", "../examples", "../interp/testdata"} {
		err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".portico" {
				return err
			}
			text, err := os.ReadFile(path)
			holdFormat(t, string(text))
			file, _ := lang.Parse(lang.NewSource(path, string(text)))
			for _, s := range file.Statements {
				if holdFormat(t, joints.ReplaceAllStringFunc(s.Place().Excerpt(), disturb)) {
					parsed++
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if parsed < 500 {
		t.Errorf("only %d disturbed statements parsed", parsed)
	}
}
