// Package live serves the page of `portico watch --serve`: the model in three dimensions,
// beside the results. It answers this machine alone, and only from memory.
package live

import (
	"cmp"
	"crypto/rand"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/portico-lang/portico/cmd/internal/report"
	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
)

//go:embed page/*.html page/*.css page/*.js
var assets embed.FS

// A Server shows the last run that had no error, and over it the errors of any run since.
type Server struct {
	options  report.Options
	listener net.Listener
	http     *http.Server

	mutex   sync.Mutex
	good    *interp.Result
	status  status
	changed chan struct{} // closed when the status changes
}

// status is what the page is told after each run.
type status struct {
	Run      string `json:"run"` // names the last good run, or is ""
	Errors   string `json:"errors"`
	Language string `json:"language"`
}

// Start serves on a port of the loopback address. Port 0 takes any that is free.
func Start(port int, language, version string) (*Server, error) {
	listener, err := net.Listen("tcp4", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("cannot serve on port %d: %w", port, errors.Unwrap(err))
	}
	s := &Server{
		options:  report.Options{Language: language, Version: version, Purpose: report.ForScreen},
		listener: listener, status: status{Language: language}, changed: make(chan struct{}),
	}
	mux := http.NewServeMux()
	for pattern, handler := range s.routes() {
		mux.Handle(pattern, handler)
	}
	s.http = &http.Server{Handler: s.guarded(mux), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = s.http.Serve(listener) }() // it ends with Close
	return s, nil
}

// URL returns the address of the page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// Close stops serving.
func (s *Server) Close() error { return s.http.Close() }

// Show puts a run on the page. The run should be described.
func (s *Server) Show(result *interp.Result) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if result.HasErrors() {
		var text strings.Builder
		p := terminal.New(&text, s.options.Language)
		p.Diagnostics(result.Diagnostics)
		_ = p.Flush() // a builder takes everything
		s.status.Errors = text.String()
	} else {
		// The name is random so that a page left open never takes a new server's run for the one that it has.
		s.good, s.status.Run, s.status.Errors = result, rand.Text(), ""
	}
	close(s.changed)
	s.changed = make(chan struct{})
}

// guarded refuses a request under any other name, which is how a web site would reach this
// server through its own domain, and any that another site makes of its own accord.
func (s *Server) guarded(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := strings.ToLower(r.Host)
		if !strings.Contains(host, ":") {
			host += ":80"
		}
		foreign := !slices.Contains([]string{"", "none", "same-origin"}, r.Header.Get("Sec-Fetch-Site")) && r.URL.Path != "/"
		if host != "127.0.0.1:"+port && host != "localhost:"+port || foreign {
			http.Error(w, "Portico answers only at "+s.URL(), http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy",
			"default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// Routes lists the patterns that a server answers.
func Routes() []string { return slices.Sorted(maps.Keys(new(Server).routes())) }

func (s *Server) routes() map[string]http.HandlerFunc {
	routes := map[string]http.HandlerFunc{"GET /events": s.events, "GET /{$}": serveAsset, "GET /{asset}": serveAsset}
	for path, answer := range map[string]func(*question) (any, error){
		"results":                                (*question).results,
		"{scene}/geometry":                       (*question).geometry,
		"{scene}/details":                        (*question).details,
		"{scene}/loads/{case}":                   (*question).loads,
		"{scene}/states/{state}/motion/{step}":   (*question).motion,
		"{scene}/states/{state}/diagram/{force}": (*question).diagram,
	} {
		routes["GET /runs/{run}/"+path] = func(w http.ResponseWriter, r *http.Request) { s.answer(w, r, answer) }
	}
	return routes
}

func serveAsset(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.PathValue("asset"), "index.html")
	content, err := assets.ReadFile("page/" + name)
	if name == "report.css" {
		content = []byte(report.Style)
	} else if err != nil {
		http.NotFound(w, r)
		return
	}
	// The types are set here, since Windows takes them from a registry that is often wrong.
	types := map[string]string{"html": "text/html", "css": "text/css", "js": "text/javascript"}
	w.Header().Set("Content-Type", types[name[strings.LastIndex(name, ".")+1:]]+"; charset=utf-8")
	_, _ = w.Write(content) // the page has gone
}

func (s *Server) events(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	for {
		s.mutex.Lock()
		now, changed := s.status, s.changed
		s.mutex.Unlock()
		data, _ := json.Marshal(now) // it holds only strings
		if _, err := fmt.Fprintf(w, "retry: 1000\ndata: %s\n\n", data); err != nil || http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

func (s *Server) answer(w http.ResponseWriter, r *http.Request, answer func(*question) (any, error)) {
	s.mutex.Lock()
	result, run := s.good, s.status.Run
	s.mutex.Unlock()
	if r.PathValue("run") != run {
		http.Error(w, "there is a newer run", http.StatusGone)
		return
	}
	value, err := answer(&question{r, result, s.options})
	var data []byte
	if err == nil {
		data, err = json.Marshal(value)
	}
	switch {
	case errors.Is(err, errNoSuchThing):
		http.NotFound(w, r)
	case err != nil:
		http.Error(w, err.Error(), http.StatusInternalServerError)
	default:
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(data) // the page has gone
	}
}
