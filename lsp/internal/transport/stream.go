package transport

import (
	"context"
	"errors"
	"io"
	"strconv"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// stream is a jsonrpc2.Stream that answers a malformed message and reads on,
// where the library's own would close the connection.
type stream struct {
	frames *frameReader
	log    *zap.Logger
	// ended is called with what ended the input, before the connection hears
	// of it and starts to refuse writes.
	ended func(error)

	writing sync.Mutex
	out     io.Writer
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		var message jsonrpc2.Message
		body, err := s.frames.next()
		if err == nil {
			message, err = decode(body)
		}
		if err == nil {
			return message, int64(len(body)), nil
		}
		if _, recoverable := errors.AsType[*jsonrpc2.Error](err); recoverable {
			err = s.refuse(ctx, idOf(body), err)
		}
		if err != nil {
			s.ended(err)
			return nil, 0, err
		}
	}
}

func (s *stream) refuse(ctx context.Context, id jsonrpc2.ID, why error) error {
	s.log.Warn("refused a message", zap.Error(why))
	_, err := s.Write(ctx, jsonrpc2.NewResponse(id, nil, why))
	return err
}

// decode checks the whole body first: the library scans only the envelope, and
// its decoders recurse as deep as the input nests.
func decode(body []byte) (jsonrpc2.Message, error) {
	if !jsontext.Value(body).IsValid(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)) {
		return nil, jsonrpc2.ErrParse
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, jsonrpc2.ErrInvalidRequest
	}
	return message, nil
}

// idOf returns the "id" of a JSON object, or the null ID.
func idOf(object []byte) jsonrpc2.ID {
	var with struct {
		ID any `json:"id"`
	}
	if protocol.Unmarshal(object, &with) == nil {
		switch id := with.ID.(type) {
		case float64:
			// Rounding an id would answer another request.
			if whole := int64(id); float64(whole) == id {
				return jsonrpc2.NewNumberID(whole)
			}
		case string:
			return jsonrpc2.NewStringID(id)
		}
	}
	return jsonrpc2.ID{}
}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	// The header goes into room left before the body, so that one write sends both.
	const room = 48
	frame := jsonrpc2.AppendMessage(make([]byte, room, 1024), message)
	header := "Content-Length: " + strconv.Itoa(len(frame)-room) + "\r\n\r\n"
	frame = frame[room-len(header):]
	copy(frame, header)

	s.writing.Lock()
	defer s.writing.Unlock()
	n, err := s.out.Write(frame)
	return int64(n), err
}

// Close does nothing: the reader and the writer belong to the caller.
func (*stream) Close() error { return nil }

// codec encodes payloads with the protocol package, which knows its unions.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
