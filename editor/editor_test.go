package editor_test

import (
	"encoding/json"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"

	"github.com/portico-lang/portico/editor"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

type object = map[string]any

// A client edits main.portico, in a folder of its own.
type client struct {
	*testing.T
	stream      jsonrpc2.Stream
	folder, uri string
	position    object
	calls       int32
	replies     chan *jsonrpc2.Response
	published   chan string
}

func start(t *testing.T, files map[string]string, builtins ...*interp.Builtin) *client {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	ours, theirs := net.Pipe()
	c := &client{T: t, stream: jsonrpc2.NewStream(ours), folder: t.TempDir(), replies: make(chan *jsonrpc2.Response, 1), published: make(chan string, 1e5)}
	c.uri = "file://" + filepath.ToSlash(c.folder) + "/main.portico"
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(c.folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	library, ended := stdlib.Library(), make(chan error, 1)
	library.Builtins = append(library.Builtins, builtins...)
	go func() { ended <- editor.Serve(t.Context(), theirs, theirs, interp.Options{Library: library}) }()
	go func() {
		for {
			switch m, _, _ := c.stream.Read(t.Context()); m := m.(type) {
			case *jsonrpc2.Response:
				c.replies <- m
			case *jsonrpc2.Notification:
				c.published <- plain(m.Params())
			case nil:
				return
			}
		}
	}()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
		_ = ours.Close()
	})
	c.call("initialize", object{"rootUri": "file://" + filepath.ToSlash(c.folder)})
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri, "text": ""}})
	return c
}

// plain writes JSON with sorted keys, and with neither quotes nor escapes.
func plain(raw []byte) string {
	var value any
	_ = json.Unmarshal(raw, &value)
	return strings.ReplaceAll(fmt.Sprint(value), "map[", "[")
}

func (c *client) write(m jsonrpc2.Message, err error) {
	if err == nil {
		_, err = c.stream.Write(c.Context(), m)
	}
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) notify(method string, parameters object) {
	c.write(jsonrpc2.NewNotification(method, parameters))
}

func (c *client) call(method string, parameters object) string {
	c.calls++
	c.write(jsonrpc2.NewCall(jsonrpc2.NewNumberID(c.calls), method, parameters))
	reply := <-c.replies
	if reply.Err() != nil {
		return "refused: " + reply.Err().Error()
	}
	return plain(reply.Result())
}

// point puts the cursor at the ‸ in a text, and returns the text without it.
func (c *client) point(text string) string {
	before, after, _ := strings.Cut(text, "‸")
	c.position = object{"line": strings.Count(before, "\n"), "character": len(utf16.Encode([]rune(before[strings.LastIndex(before, "\n")+1:])))}
	return before + after
}

func (c *client) edit(text string) {
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri}, "contentChanges": []object{{"text": c.point(text)}}})
}

func (c *client) ask(method, newName string) string {
	return c.call("textDocument/"+method, object{
		"textDocument": object{"uri": c.uri}, "position": c.position, "newName": newName, "context": object{"includeDeclaration": true},
		"range": object{"start": object{"line": 0}, "end": object{"line": 99}},
	})
}

// expect wants each part in the answer, or out of it when the part starts with !.
func (c *client) expect(answer string, parts ...string) {
	c.Helper()
	for _, part := range parts {
		if unwanted, negated := strings.CutPrefix(part, "!"); strings.Contains(answer, unwanted) == negated {
			c.Errorf("want %q at %v, got %.900s", part, c.position, answer)
		}
	}
}

func (c *client) await(part string) (last string) {
	c.Helper()
	for limit := time.After(time.Minute); !strings.Contains(last, part); {
		select {
		case last = <-c.published:
		case <-limit:
			c.Fatalf("no diagnostic has %q; the last were %s", part, last)
		}
	}
	return last
}

func span(line, from, to int) string {
	return fmt.Sprintf("[end:[character:%d line:%d] start:[character:%d line:%[2]d]]", to, line, from)
}

func TestErrorsAndFixes(t *testing.T) {
	c := start(t, map[string]string{"lib.portico": "let a = nothing"})
	c.edit("let 𝜑 = 2 cm² * 280 kg/cm2\r\nframe F {\r\n  colums(\r\n}\r\nshow sqr(2)")
	c.expect(c.await("kgf/cm2"), span(0, 21, 27), "unknown name `sqr`")
	c.expect(c.ask("codeAction", ""), "newText:kgf/cm2 range:"+span(0, 21, 27), "newText:sqrt")
	c.edit("let r = {depth: 1 m}\nshow r.dept")
	c.await("has no field")
	c.expect(c.ask("codeAction", ""), "newText:depth")
	c.edit("let a = floors(dead: 500 kg/m2)\nlet b = floors(dead: 5 kPa, span: \"twoway\")")
	c.await("twoway")
	c.expect(c.ask("codeAction", ""), "newText:500 kgf/m2", `newText:"two_way"`)
	c.edit(`import "lib.portico" as lib`)
	c.await("an imported file has an error")
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": strings.Replace(c.uri, "main.", "lib.", 1), "text": "let a = 1"}})
	c.await("diagnostics:[] uri:" + c.uri)
	c.edit(`import "../outside.portico" as outside`)
	c.await("--allow-read")
}

const building = `import nec15
material S = steel(fy: 345 MPa, fu: 450 MPa)
frame F {
  grid(x: [8 m], y: [8 m])
  stories([3 m])
  columns(shape("W14x90", S))
  beams(shape("W8x10", S))
  floors(dead: 9 kPa, live: 5 kPa)
}
code Site = nec15.seismic(zone: "V", soil: "D", region: "coast", system: "steel_frame")
import aisc360
let quake = seismic(F, Site)
check design(quake, aisc360.design(edition: 2016, method: "lrfd"))
## The span. [Code 1.2]
let L = 2 * 4 m
let r = {inner: {side: L / 2}}
show r.inner.side
`

func TestChecksValuesAndCompletion(t *testing.T) {
	c := start(t, nil)
	c.edit(building)
	c.notify("textDocument/didSave", object{"textDocument": object{"uri": c.uri}})
	c.expect(c.await("FAIL"), "range:"+span(6, 2, 26)+" severity:1")
	for marked, want := range map[string][]string{
		"side: ‸L":       {"The span. [Code 1.2]", "= 8 m"},
		"r.inner.si‸de":  {"= 4 m"},
		"flo‸ors(":       {"floors(", "dead: "},
		"so‸il":          {`One of "A", "B"`},
		"nec15.sei‸smic": {"seismic(zone: String"},
	} {
		c.point(strings.Replace(building, strings.Replace(marked, "‸", "", 1), marked, 1))
		c.expect(c.ask("hover", ""), want...)
	}
	c.expect(c.ask("inlayHint", ""), "label:= 8 m paddingLeft:true position:[character:15 line:14]")
	c.expect(c.ask("documentSymbol", ""), "name:F ", "name:quake ")
	for text, want := range map[string][]string{
		"show quake.x.‸":                              {"label:base_shear", "!label:sqrt"},
		"show quake.x.stories[1].dr‸":                 {"label:drift "},
		"show modal(F, mass: {dead: 1}).‸":            {"label:periods"},
		"show nec15.‸":                                {"label:seismic", "!label:_"},
		"show nec15.seismic(zone: \"V\", ‸":           {"newText:soil: ", "!newText:zone: "},
		"show nec15.seismic(region: \"‸":              {"label:highlands", "!label:sqrt"},
		"show seismic(F, Site, method: ‸)":            {`label:"static"`},
		"show shape(\"W14‸\", S)":                     {"label:W14x30"},
		"let φ = 280 kgf/c‸":                          {"newText:kgf/cm2 range:" + span(17, 12, 17), "!label:sqrt"},
		"let a = 2 * ‸":                               {"label:quake", "label:sqrt", "!label:kgf"},
		"fn f(width: Length) -> Length {\n  1 + ‸\n}": {"label:width"},
		"fn f(width: ‸":                               {"label:Length"},
		"import ‸":                                    {"label:e030"},
		"# qu‸":                                       {"items:[]"},
	} {
		c.edit(building + text)
		c.expect(c.ask("completion", ""), want...)
	}
	c.edit(building + "show rect(b: max(1 m, 2 m), h: ‸")
	c.expect(c.ask("signatureHelp", ""), "activeParameter:1", "label:rect(b: Length")
	c.edit(strings.Replace(building, "2 * 4 m", "2 * 5 m +", 1))
	c.expect(c.ask("inlayHint", ""), "!8 m")
}

func TestNavigation(t *testing.T) {
	c := start(t, map[string]string{
		"lib.portico":   "fn twice(size: Length) -> Length = 2 * size",
		"other.portico": "import \"lib.portico\" as l\nshow l.twice(size: 1 m)",
	})
	const script = "import \"lib.portico\" as lib\nlet φ = 1 m\nfn f(k: Number) -> Length = k * φ\nnote \"{lib.twice(size: φ)}\""
	at := func(marked string) { c.edit(strings.Replace(script, strings.Replace(marked, "‸", "", 1), marked, 1)) }
	at("(si‸ze")
	c.expect(c.ask("definition", ""), span(0, 9, 13), "lib.portico")
	c.expect(c.ask("rename", "b"), span(3, 17, 21), span(0, 39, 43), "other.portico:[[newText:b range:"+span(1, 13, 17))
	at("let ‸φ")
	c.expect(c.ask("references", ""), span(1, 4, 5), span(2, 32, 33), span(3, 23, 24))
	for _, name := range []string{"k", "f", "if", "a b", ""} {
		c.expect(c.ask("rename", name), "refused")
	}
	c.edit("import nec15\nshow   nec15.sei‸smic\n")
	c.expect(c.ask("rename", "x"), "refused")
	c.expect(c.ask("formatting", ""), "newText:show nec15.seismic\n range:[end:[character:0 line:2] start:[character:0 line:1]]")
	_, uri, _ := strings.Cut(strings.TrimSuffix(c.ask("definition", ""), "]"), "uri:")
	if info, err := os.Stat(strings.TrimPrefix(uri, "file://")); err != nil || info.Mode().Perm()&0o222 != 0 {
		t.Errorf("%s is no read-only file: %v", uri, err)
	}
	c.uri, c.position = uri, object{"line": 1, "character": 9}
	c.expect(c.ask("definition", ""), "_seismic.portico")
}

func TestAnEditCancelsTheAnalysis(t *testing.T) {
	started, canceled := make(chan bool), make(chan bool)
	c := start(t, nil, &interp.Builtin{Name: "endless", Result: "Any", Run: func(call *interp.Call) (interp.Value, error) {
		close(started)
		<-call.Context().Done()
		close(canceled)
		return nil, call.Context().Err()
	}})
	c.edit("show end‸less()")
	<-started
	c.expect(c.ask("hover", ""), "endless()")
	c.edit("check 2 < 1")
	<-canceled
	c.await("FAIL")
	c.expect(c.call("no/such", nil), "refused")
	c.expect(c.call("shutdown", nil), "!refused")
	c.notify("exit", nil)
}

func TestEveryHalfWrittenText(t *testing.T) {
	c := start(t, nil)
	text := []rune("fn φ(x: [Length]) = {a: [i for i in x]}.a[1] # ²\nnote \"{φ([2 cm²])} }\" ) ] }")
	for i := range text {
		c.edit(string(text[:i]) + "‸")
		for _, method := range []string{"completion", "signatureHelp", "hover", "definition", "references", "documentSymbol", "formatting", "inlayHint"} {
			c.expect(c.ask(method, ""), "!refused")
		}
	}
}
