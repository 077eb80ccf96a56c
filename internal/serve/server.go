// Package serve is a page on which to try a reform, and the server behind it.
//
// The server trusts only the browser that was given its address. A request can choose
// a study and values for its policies, and nothing else: no file, and no stage.
package serve

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"tenure/internal/steps/brief"
	"tenure/pipeline"
	"tenure/stages"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// largestRequest bounds a request's headers, and its body.
const largestRequest = 16 << 10

// A Server answers for one project.
type Server struct {
	project  *stages.Project
	options  pipeline.Options
	listener net.Listener
	token    string

	mu     sync.Mutex
	cancel context.CancelFunc // of the latest request to solve
	turn   chan struct{}      // held by the one that is solving
}

// Listen takes a port on the loopback address; 0 for any that is free.
func Listen(project *stages.Project, options pipeline.Options, port int) (*Server, error) {
	listener, err := net.Listen("tcp4", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return nil, err
	}
	return &Server{project: project, options: options, listener: listener, token: rand.Text(), turn: make(chan struct{}, 1)}, nil
}

// Address is the page's, with the token.
func (s *Server) Address() string {
	return "http://" + s.listener.Addr().String() + "/?token=" + s.token
}

// Serve answers until the context ends.
func (s *Server) Serve(ctx context.Context) error {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", s.page)
	routes.HandleFunc("GET /studies", s.studies)
	routes.HandleFunc("POST /solve", s.solve)
	server := &http.Server{
		Handler: s.guard(routes), MaxHeaderBytes: largestRequest, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	err := server.Serve(s.listener)
	s.turn <- struct{}{} // a solve that was cut short records what it finished
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// guard keeps out other sites, which the user's browser would otherwise carry to this port, and the machine's other users.
func (s *Server) guard(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		switch origin := r.Header.Get("Origin"); {
		case r.Host != "127.0.0.1:"+port && r.Host != "localhost:"+port:
			http.Error(w, "This server answers only at the address that `tenure serve` printed.", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host:
			http.Error(w, "This server answers only its own page.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(r.URL.Query().Get("token")), []byte(s.token)) != 1:
			http.Error(w, "The token is missing or out of date. Open the address that `tenure serve` printed. To restore a saved reform, add to it the part of your link from # on.", http.StatusForbidden)
		default:
			r.Body = http.MaxBytesReader(w, r.Body, largestRequest)
			next.ServeHTTP(w, r)
		}
	})
}

func (s *Server) page(w http.ResponseWriter, _ *http.Request) {
	hash := func(text string) string {
		sum := sha256.Sum256([]byte(text))
		return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	}
	style := pageCSS + brief.Style
	w.Header().Set("Content-Security-Policy", "default-src 'none'; connect-src 'self'; img-src data:; frame-ancestors 'none'; script-src "+hash(pageJS)+"; style-src "+hash(style))
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	strings.NewReplacer("/*css*/", style, "/*js*/", pageJS).WriteString(w, pageHTML)
}

type studyEntry struct {
	Name     string          `json:"name"`
	Title    string          `json:"title"`
	Policies []stages.Policy `json:"policies"`
	Offers   []stages.Offer  `json:"offers"`
}

func (s *Server) studies(w http.ResponseWriter, _ *http.Request) {
	entries := []studyEntry{}
	for _, study := range s.project.Studies() {
		if policies, _ := s.project.Policies(study.Name); len(policies) > 0 {
			offers, _ := s.project.Offers(study.Name)
			entries = append(entries, studyEntry{study.Name, study.Title, policies, offers})
		}
	}
	w.Header().Set("Content-Type", "application/json")
	json.NewEncoder(w).Encode(entries)
}

// takeTurn cancels the request before, and waits for it to stop. Call done when the solve is over.
func (s *Server) takeTurn(ctx context.Context) (_ context.Context, done func(), err error) {
	ctx, cancel := context.WithCancel(ctx)
	s.mu.Lock()
	if s.cancel != nil {
		s.cancel()
	}
	s.cancel = cancel
	s.mu.Unlock()
	select {
	case s.turn <- struct{}{}:
		return ctx, func() { cancel(); <-s.turn }, nil
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
}
