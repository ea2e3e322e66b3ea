package lsp

import (
	"context"
	"fmt"
	"time"

	"go.lsp.dev/protocol"
)

// progressDelay is how long work may take before the user is told of it.
const progressDelay = 500 * time.Millisecond

// progress shows a title from progressDelay on, until done is called.
func (s *server) progress(title string) (done func()) {
	if !s.client.progress {
		return func() {}
	}
	working, finish := context.WithCancel(s.ctx)
	timer := time.AfterFunc(progressDelay, func() {
		token := protocol.String(fmt.Sprintf("%s-%d", name, s.lastProgress.Add(1)))
		if s.ask(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil) != nil {
			return
		}
		s.conn.Notify(protocol.MethodProgress, object{"token": token, "value": &protocol.WorkDoneProgressBegin{Kind: "begin", Title: title}})
		<-working.Done()
		s.conn.Notify(protocol.MethodProgress, object{"token": token, "value": &protocol.WorkDoneProgressEnd{Kind: "end"}})
	})
	return func() {
		timer.Stop()
		finish()
	}
}
