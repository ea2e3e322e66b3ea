// Package transport carries JSON-RPC messages between an editor and the server.
//
// It adds to go.lsp.dev/jsonrpc2 what a server that runs all day needs. Messages
// are handled in the order of their arrival. Slow requests run concurrently and
// can be cancelled. A malformed frame, an error or a panic fails one message and
// never the connection.
package transport

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"lrls/lsp/internal/guard"
)

// drainTime is how long the requests in flight may take once the input has ended.
const drainTime = 250 * time.Millisecond

// Handler is called for each message in turn, and must not block. Its result
// answers a request, unless it is [Work].
type Handler func(request *jsonrpc2.Request) (any, error)

// Work is the part of a request that runs while later messages are read. It
// may call the peer. Its context ends on $/cancelRequest.
type Work func(context.Context) (any, error)

// Conn is a connection to one peer.
type Conn struct {
	rpc   jsonrpc2.Conn
	log   *zap.Logger
	ended chan error

	mu      sync.Mutex
	running map[jsonrpc2.ID]*running
}

// running is a request whose response has not been written.
type running struct {
	cancel   context.CancelFunc
	answered <-chan struct{}
}

// New returns a connection that reads nothing until it is served.
func New(in io.Reader, out io.Writer, log *zap.Logger) *Conn {
	c := &Conn{log: log, ended: make(chan error, 1), running: map[jsonrpc2.ID]*running{}}
	c.rpc = jsonrpc2.NewConn(&stream{frames: newFrameReader(in), out: out, log: log, ended: c.end}, jsonrpc2.WithCodec(codec{}))
	return c
}

// Serve handles messages until the input ends, [Conn.Stop] is called or ctx is
// cancelled. It then cancels all work, without waiting for it.
func (c *Conn) Serve(ctx context.Context, handle Handler) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// The library's request context is pooled, so work derives from ctx instead.
	c.rpc.Go(context.WithoutCancel(ctx), func(pooled context.Context, request *jsonrpc2.Request) (any, error) {
		result, err := guard.Run(c.log, func() (any, error) { return c.dispatch(ctx, pooled, request, handle) })
		if request.IsCall() {
			return result, wireError(err)
		}
		if err != nil {
			c.log.Warn("dropped a notification", zap.String("method", request.Method()), zap.Error(err))
		}
		return nil, nil
	})
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case err := <-c.ended:
		if errors.Is(err, io.EOF) {
			return nil
		}
		return err
	}
}

// Stop ends Serve as the end of the input would.
func (c *Conn) Stop() { c.end(io.EOF) }

// Call sends a request and decodes its response into result, which may be nil.
// A [Handler] must leave it to [Work], or nothing would read the response.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	return protocol.Call(ctx, c.rpc, method, params, result)
}

// Notify sends a notification. It has no error, since a peer that cannot be
// written to is gone and Serve is about to return.
func (c *Conn) Notify(method string, params any) {
	if err := c.rpc.Notify(context.Background(), method, params); err != nil {
		c.log.Debug("could not notify", zap.String("method", method), zap.Error(err))
	}
}

func (c *Conn) dispatch(ctx, pooled context.Context, request *jsonrpc2.Request, handle Handler) (any, error) {
	c.log.Debug("received", zap.String("method", request.Method()))
	if request.Method() == protocol.MethodCancelRequest && !request.IsCall() {
		c.cancel(idOf(request.Params()))
		return nil, nil
	}
	result, err := handle(request)
	work, slow := result.(Work)
	if err != nil || !slow {
		return result, err
	}
	ctx = c.track(ctx, pooled, request.ID())
	jsonrpc2.Async(pooled)
	return work(ctx)
}

// track makes a request cancellable until it is answered, which is when the
// library ends its context. That of an asynchronous request is not recycled.
func (c *Conn) track(ctx, request context.Context, id jsonrpc2.ID) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	r := &running{cancel: cancel, answered: request.Done()}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.running[id] = r
	go func() {
		<-r.answered
		cancel()
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.running[id] == r {
			delete(c.running, id)
		}
	}()
	return ctx
}

func (c *Conn) cancel(id jsonrpc2.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r := c.running[id]; r != nil {
		r.cancel()
	}
}

// end lets the requests in flight finish, so that a script which pipes in a
// whole conversation gets its answers, and then ends Serve.
func (c *Conn) end(why error) {
	c.mu.Lock()
	var answers []<-chan struct{}
	for _, r := range c.running {
		answers = append(answers, r.answered)
	}
	c.mu.Unlock()

	patience, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	for _, answered := range answers {
		select {
		case <-answered:
		case <-patience.Done():
		}
	}
	select {
	case c.ended <- why:
	default:
	}
}

// wireError gives an error the code that the protocol has for it.
func wireError(err error) error {
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return coded
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.Canceled):
		return protocol.ErrRequestCancelled
	default:
		return jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
}
