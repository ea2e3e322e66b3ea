package lsp

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"

	"lrls/analysis/explorer"
	"lrls/lsp/internal/document"
)

const (
	// maxQuestionSize bounds the body of a request from a browser, in bytes.
	maxQuestionSize = 64 << 10
	headerPatience  = 10 * time.Second
)

// browse shows the page at a route, and returns its address. If neither the
// editor nor the system opens it, the user is told it.
func (s *server) browse(ctx context.Context, doc *document.Grammar, route string) (any, error) {
	address, err := s.site.open(s)
	if err != nil {
		return nil, refusal(fmt.Errorf("the explorer cannot listen on a port: %w", err))
	}
	address += (&url.URL{RawQuery: url.Values{"file": {string(doc.Key)}}.Encode(), Fragment: route}).String()
	if s.client.showDocument {
		var result protocol.ShowDocumentResult
		params := map[string]any{"uri": address, "external": true}
		if err := s.conn.Call(ctx, protocol.MethodWindowShowDocument, params, &result); err == nil && result.Success {
			return address, nil
		}
	}
	if err := OpenBrowser(address); err != nil {
		s.conn.Notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{
			Type: protocol.MessageTypeInfo, Message: name + ": no browser could be started; the explorer is at " + address,
		})
	}
	return address, nil
}

// OpenBrowser shows an address or a file in the program that $BROWSER names, or
// else in the system's browser.
func OpenBrowser(address string) error {
	const failsWithin = time.Second
	opener := map[string]string{"darwin": "open", "windows": "rundll32"}[runtime.GOOS]
	command := exec.Command(cmp.Or(os.Getenv("BROWSER"), opener, "xdg-open"), address)
	if command.Args[0] == "rundll32" {
		command.Args = []string{"rundll32", "url.dll,FileProtocolHandler", address}
	}
	if err := command.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-time.After(failsWithin):
		return nil // it is the browser itself
	}
}

// site serves the explorer to a browser. It listens only once it is asked for,
// and on loopback alone. The secret path keeps other users out, and the check
// of Host keeps out a web page whose name was made to point at this machine.
type site struct {
	mu         sync.Mutex
	host, path string
}

// open returns the site's address, and starts it if need be. It ends with the connection.
func (t *site) open(s *server) (string, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.host == "" {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", err
		}
		t.host, t.path = listener.Addr().String(), "/"+rand.Text()
		web := &http.Server{Handler: http.HandlerFunc(s.servePage), ReadHeaderTimeout: headerPatience, ErrorLog: zap.NewStdLog(s.log)}
		context.AfterFunc(s.ctx, func() { _ = web.Close() })
		go func() { s.log.Debug("the explorer's site has closed", zap.Error(web.Serve(listener))) }()
	}
	return "http://" + t.host + t.path, nil
}

func (s *server) servePage(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
	switch {
	case r.Host != s.site.host || subtle.ConstantTimeCompare([]byte(r.URL.Path), []byte(s.site.path)) != 1:
		http.Error(w, "open the explorer from the editor", http.StatusForbidden)
	case r.Method == http.MethodGet:
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, explorer.Shell(explorer.Browser))
	case r.Method == http.MethodPost:
		s.serveQuestion(w, r)
	default:
		http.Error(w, "use GET or POST", http.StatusMethodNotAllowed)
	}
}

func (s *server) serveQuestion(w http.ResponseWriter, r *http.Request) {
	var p exploreParams
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxQuestionSize)).Decode(&p); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	doc, err := openAs[*document.Grammar](s, uri.URI(r.URL.Query().Get("file")))
	if err != nil {
		http.Error(w, "it is not open in the editor", http.StatusNotFound)
		return
	}
	answer, err := s.explore(r.Context(), doc, &p)
	if err != nil {
		http.Error(w, err.Error(), http.StatusConflict)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(answer.(protocol.LSPAny))
}
