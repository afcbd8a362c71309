package live

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

func TestServerAnswersOnlyItsOwnPage(t *testing.T) {
	s, err := Start(0, "en", "test")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	port, onLoopback := strings.CutPrefix(strings.TrimSuffix(s.URL(), "/"), "http://127.0.0.1:")
	if !onLoopback {
		t.Fatal(s.URL())
	}
	script := `frame F { member(rect(b: 1 m, h: 1 m, material: concrete(fc: 28 MPa)), from: [0 m, 0 m, 0 m], to: [0 m, 0 m, 3 m], name: "post")
support(at: [0 m, 0 m, 0 m], fix: "fixed") }
let r = static(F, loads: {dead: 1})`
	result, _ := interp.Run(t.Context(), "a", interp.Options{Library: stdlib.Library(), Describe: true, ReadFile: func(string) ([]byte, error) { return []byte(script), nil }})
	s.Show(result)
	run := "runs/" + s.status.Run
	for _, c := range []struct {
		path, host, site string
		want             int
	}{
		{want: 200}, {host: "LOCALHOST:" + port, want: 200}, {path: "main.js", site: "same-origin", want: 200},
		{path: run + "/0/states/0/diagram/5", want: 200}, {path: run + "/0/details?name=post&state=-1", want: 200},
		{host: "other.test:" + port, want: 403}, {host: "localhost:1", want: 403}, {host: "localhost", want: 403},
		{path: run + "/results", site: "cross-site", want: 403}, {path: "events", site: "same-site", want: 403},
		{path: "live.go", want: 404}, {path: "page/main.js", want: 404}, {path: "tsconfig.json", want: 404}, {path: "..%2flive.go", want: 404},
		{path: run + "/1/geometry", want: 404}, {path: run + "/0/states/0/motion/-1", want: 404}, {path: run + "/0/states/0/diagram/6", want: 404},
		{path: run + "/0/loads/x", want: 404}, {path: run + "/0/details?name=beam", want: 404}, {path: "runs/old/results", want: 410},
	} {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL()+c.path, nil)
		if request.Host = c.host; c.site != "" {
			request.Header.Set("Sec-Fetch-Site", c.site)
		}
		response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		if _ = response.Body.Close(); response.StatusCode != c.want {
			t.Errorf("%+v: %d %.200s", c, response.StatusCode, body)
		}
	}
}
