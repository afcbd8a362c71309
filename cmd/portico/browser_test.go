package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tool returns the path of the first of some programs that is installed. Without any, the
// test is skipped, unless PORTICO_REQUIRE_TOOLS is set, as it is in CI.
func tool(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("PORTICO_REQUIRE_TOOLS") != "" {
		t.Fatalf("%s is not installed", names[0])
	}
	t.Skipf("this test needs %s, which is not on the path", names[0])
	return ""
}

type browser struct {
	*testing.T
	context context.Context
}

func openBrowser(t *testing.T) browser {
	path := tool(t, "chromium", "chromium-browser", "google-chrome", "chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1300, 900), chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("enable-unsafe-swiftshader", true))
	ctx, stopClock := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stopProcess := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		stopProcess()
		stopClock()
	})
	return browser{t, ctx}
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.context, actions...); err != nil {
		b.Fatal(err)
	}
}

// eval returns the value of an expression as text. It may use $ for an element, and the live page's view.
func (b browser) eval(expression string) string {
	b.Helper()
	script := `(async () => { const $ = s => document.querySelector(s), view = $("#stage") && (await import("./main.js")).view; return String(` + expression + `) })()`
	text, err := chromedp.Run(b.context, chromedp.Evaluate[string](script, func(p *runtime.EvaluateParams) { p.AwaitPromise = new(true) }))
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return text
}

// sees waits until the page is idle and an expression's text holds all the pieces.
func (b browser) sees(expression string, pieces ...string) {
	b.Helper()
	var text string
	for deadline := time.Now().Add(40 * time.Second); time.Now().Before(deadline); time.Sleep(15 * time.Millisecond) {
		text = b.eval(`document.body.ariaBusy === "true" ? "" : ` + expression)
		found := 0
		for _, piece := range pieces {
			found += min(1, strings.Count(text, piece))
		}
		if found == len(pieces) {
			return
		}
	}
	b.Fatalf("%s is %q, without all of %q", expression, text, pieces)
}

func (b browser) choose(id, label string) {
	b.Helper()
	b.eval(fmt.Sprintf(`($("#%s").value = [...$("#%[1]s").options].find(o => o.text.includes(%q)).value, $("#%[1]s").dispatchEvent(new Event("input")))`, id, label))
	b.sees(`"idle"`, "idle")
}

// at returns where a point of the model is in the window.
func (b browser) at(point string) (x, y float64) {
	b.Helper()
	text := b.eval(`(r => view.camera.project(` + point + `).map((p, i) => p + [r.x + r.width / 2, r.y + r.height / 2, 0][i]).join(" "))($("#lettering").getBoundingClientRect())`)
	if _, err := fmt.Sscan(text, &x, &y); err != nil {
		b.Fatal(text, err)
	}
	return x, y
}

// colorAt draws a frame and names the strongest channel of the pixel at a point of the model.
func (b browser) colorAt(point string) string {
	b.Helper()
	return b.eval(`(() => { view.draw(0); const gl = view.painter.gl, p = view.camera.project(` + point + `), rgb = new Uint8Array(4);
		gl.readPixels(gl.drawingBufferWidth / 2 + p[0], gl.drawingBufferHeight / 2 - p[1], 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, rgb);
		return rgb[0] + rgb[1] + rgb[2] === 765 ? "white" : ["red", "green", "blue"][rgb.indexOf(Math.max(...rgb.slice(0, 3)))] })()`)
}

// serve watches a script, and opens its page.
func (b browser) serve(text string, flags ...string) (script string, stop func()) {
	script = save(b.T, filepath.Join(b.TempDir(), "a.portico"), text)
	stderr, done := make(writes, 1000), make(chan exitCode)
	ctx, cancel := context.WithCancel(b.Context())
	go func() {
		defer close(done)
		execute(ctx, append([]string{"watch", script, "--serve", "--port", "0"}, flags...), streams{make(writes, 1000), stderr})
	}()
	stop = func() {
		cancel()
		<-done
	}
	b.Cleanup(stop)
	first := stderr.next(b.T)
	_, address, ok := strings.Cut(strings.TrimSpace(first), "http://")
	if !ok {
		b.Fatal(first)
	}
	b.do(chromedp.Navigate("http://" + address))
	b.sees(`document.body.ariaBusy`, "false")
	return script, stop
}

const markup = `<img src=x onerror='window.ran = 1'><script>window.ran = 1</script>`

// The beam is pinned at both ends, so its moment is wL²/8.
func portal(load string) string {
	return `let C = concrete(fc: 28 MPa, weight: 0 kN/m3)
section Post = rect(b: 40 cm, h: 40 cm, material: C)
frame Portal {
  grid(x: [6 m], y: [5 m])
  stories([3 m])
  columns(Post)
  beams(Post, pinned: "both")
  line_load("live", ` + load + `, at: "1")
}
let loaded = static(Portal, loads: {live: 1})
let modes = modal(Portal, mass: {live: 1}, modes: 2)
note "` + markup + `"
check loaded.member("A1-B1/1").M3 <= 50 kN*m, "` + markup + `"
show [{row: i} for i in 1..80]
`
}

func TestLivePage(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	script, stop := b.serve(portal("10 kN/m"))
	const beam = "[3, 0, 3]"
	b.sees(`$("#verdict").textContent + $("#results").textContent`, "1 passed, 0 failed", "45 kN·m", markup)
	if drawn, empty := b.colorAt(beam), b.colorAt("[3, 0, 9]"); drawn != "blue" || empty == "blue" {
		t.Errorf("the beam is %s, and the sky %s", drawn, empty)
	}

	const inked = `(sketched => { view.draw(0, sketched); const gl = view.painter.gl, all = new Uint32Array(gl.drawingBufferWidth * gl.drawingBufferHeight);
		gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(all.buffer));
		return all.filter(pixel => pixel !== 0xffffffff).length })`
	if b.eval(inked+"(true) > 500 && "+inked+"(true) < "+inked+"(false) / 2") != "true" {
		t.Error("the sketch is not a lighter drawing of the frame")
	}

	before := b.eval("JSON.stringify(view.camera)")
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, 300, 400, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, 330, 410, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, 330, 410, chromedp.ButtonLeft))
	camera := b.eval(`($("#results").scrollTop = 700, JSON.stringify(view.camera))`)
	if camera == before {
		t.Error("dragging did not turn the view")
	}
	b.do(chromedp.MouseClickXY(b.at(beam)))
	b.sees(`$("#details").innerText`, "A1-B1/1 · Post", "a.portico:7", `beams(Post, pinned: "both")`, "M3 (kN·m)", "45")

	save(t, script, portal("20 kN/m"))
	b.sees(`$("#verdict").textContent + $("#details").innerText`, "0 passed, 1 failed", "90")
	save(t, script, portal("20 kN"))
	b.sees(`$("#errors").hidden + $("#errors").innerText + $("#results").textContent`, "false", "a.portico:8", "90 kN·m")
	save(t, script, portal("8 kN/m"))
	b.sees(`$("#errors").hidden + $("#results").textContent`, "true", "36 kN·m")
	if now := b.eval(`JSON.stringify(view.camera) + $("#results").scrollTop + window.ran`); now != camera+"700undefined" {
		t.Errorf("the camera, the scroll and what a note ran are %s, and the camera was %s", now, camera)
	}

	const legend = `$("#legend").innerText`
	b.choose("show", "Loads")
	b.sees(legend, "8 kN/m")
	b.choose("show", "Forces")
	b.choose("cut", "Elevation 1")
	b.sees(legend+` + view.picture.labels.map(l => l.text)`, "M3 up to 36 kN·m")
	if sagging := b.colorAt("[3.1, 0, 2.5]"); sagging != "blue" {
		t.Errorf("under the beam, where its moment is drawn, the view is %s", sagging)
	}
	b.choose("cut", "Plan, level 1")
	b.sees(`view.picture.targets.length`, "8")
	b.choose("show", "Deformed")
	b.sees(legend, "Largest displacement", "mm")
	b.choose("show", "Modes")
	b.sees(`view.amount > 0`, "true")
	b.sees(`view.amount < 0`, "true")
	stop()
	b.sees(`$("#offline").hidden`, "false")
}

// One beam of the shed is far too light.
const shed = `import nec15
import aisc360
let A36 = steel(fy: 36 ksi, fu: 58 ksi)
section Strong = shape("W14x132", A36)
frame Shed {
  grid(x: [4 m], y: [5 m])
  stories([3 m])
  columns(Strong)
  beams(Strong)
  beams(shape("W8x18", A36), at: "1", pinned: "both")
  floors(span: "y", dead: 20 kPa, live: 2 kPa)
}
let quake = seismic(Shed, nec15.seismic(zone: "I", soil: "B", region: "coast", R: 3), method: "static")
check design(quake, aisc360.design(edition: 2016, method: "lrfd"))
`

func TestLivePageColorsMembersByRatio(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	b.serve(shed, "--lang", "es")
	b.choose("show", "Razones")
	if weak, strong := b.colorAt("[2, 0, 3]"), b.colorAt("[2, 5, 3]"); weak != "red" || strong != "blue" {
		t.Errorf("the beam that fails is %s, and the strong one %s", weak, strong)
	}
	b.do(chromedp.MouseClickXY(b.at("[2, 0, 3]")))
	b.sees(`$("#details").innerText`, "A1-B1/1", "NO CUMPLE", "AISC 360-16", "a.portico:10")
}

func TestLivePageStepsThroughHinges(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	b.serve(`let S = hinged(rect(b: 40 cm, h: 40 cm, material: concrete(fc: 28 MPa)), My: 100 kN*m)
frame F {
  grid(x: [5 m], y: [5 m])
  stories([3 m])
  columns(S)
  beams(hinged(rect(b: 40 cm, h: 60 cm, material: concrete(fc: 28 MPa)), My: 900 kN*m))
  floors(dead: 5 kPa)
}
let push = pushover(F, direction: "x", plasticity: "hinges", gravity: {dead: 1}, mass: {dead: 1}, pattern: "uniform", to: 10 cm)
`)
	b.choose("show", "Hinges")
	b.sees(`view.picture.dots.length + " hinges at " + $("#legend").innerText`, "8 hinges at 100 mm") // both ends of four weak columns
	b.eval(`($("#step").value = 0, $("#step").dispatchEvent(new Event("input")))`)
	b.sees(`view.picture.dots.length + " hinges"`, "0 hinges")
}

func TestHTMLReportInABrowser(t *testing.T) {
	t.Parallel()
	b, folder := openBrowser(t), t.TempDir()
	script := save(t, filepath.Join(folder, "a.portico"), portal("10 kN/m")+"## Moment.\nlet M = 10 kN/m * (6 m)^2 / 8\n")
	page := filepath.Join(folder, "a.html")
	if code := execute(t.Context(), []string{"report", script, "-o", page}, streams{make(writes, 9), make(writes, 9)}); code != exitOK {
		t.Fatal(code)
	}
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(page)))
	b.sees(`$("main").textContent`, markup)
	b.sees(`[window.ran, performance.getEntriesByType("resource").length, document.querySelectorAll("script, img, link").length].join("|")`, "|0|0")
	b.sees(`(([over, under]) => over.getBoundingClientRect().bottom < under.getBoundingClientRect().top)($("mfrac").children)`, "true")
	b.sees(`[...document.querySelectorAll("nav a")].every(a => document.getElementById(a.hash.slice(1)).textContent === a.textContent)`, "true")
	b.sees(`[...document.querySelectorAll(".table, .line, html")].every(e => e.scrollWidth <= e.clientWidth)`, "true")
}
