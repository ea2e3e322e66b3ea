package transport

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"

	"go.lsp.dev/jsonrpc2"
)

const (
	// MaxFrameBytes bounds the body of one message.
	MaxFrameBytes = 64 << 20
	// eagerBytes is as much as is allocated on a header's word alone.
	eagerBytes = 1 << 20
	// lineTailBytes is how much of a header line is looked at, from its end.
	lineTailBytes = 128
)

var (
	errNoLength = jsonrpc2.NewError(jsonrpc2.ParseError, "the frame has no valid Content-Length header")
	errTooLarge = jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is over the frame size limit of %d MiB", MaxFrameBytes>>20)
)

// frameReader splits a byte stream into the bodies of LSP frames.
//
// The length of a bad frame cannot be trusted, so the reader goes on at the
// next line that ends in a Content-Length header. JSON text cannot imitate
// one: its strings hold no raw line break.
type frameReader struct {
	in   *bufio.Reader
	line []byte
}

func newFrameReader(in io.Reader) *frameReader {
	return &frameReader{in: bufio.NewReaderSize(in, 64<<10)}
}

// next returns the next body, which the caller owns. After a *jsonrpc2.Error
// it may be called again; any other error ends the stream.
func (r *frameReader) next() ([]byte, error) {
	length, err := r.header()
	if err != nil {
		return nil, err
	}
	if length > MaxFrameBytes {
		return nil, errTooLarge
	}
	body := bytes.NewBuffer(make([]byte, 0, min(length, eagerBytes)+bytes.MinRead))
	if _, err := io.CopyN(body, r.in, length); err != nil {
		return nil, err
	}
	return body.Bytes(), nil
}

// header reads up to the blank line, and returns the length of the body.
func (r *frameReader) header() (int64, error) {
	length, begun := int64(-1), false
	for {
		line, err := r.lineTail()
		switch {
		case err != nil:
			return 0, err
		case len(line) > 0:
			begun = true
			if n, ok := contentLength(line); ok {
				length = n
			}
		case length >= 0:
			return length, nil
		case begun:
			return 0, errNoLength
		}
	}
}

// lineTail reads a line of any length in constant space, and returns its end.
func (r *frameReader) lineTail() ([]byte, error) {
	r.line = r.line[:0]
	for {
		part, err := r.in.ReadSlice('\n')
		r.line = append(r.line, part...)
		if extra := len(r.line) - lineTailBytes; extra > 0 {
			r.line = append(r.line[:0], r.line[extra:]...)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.TrimSpace(r.line), err
		}
	}
}

func contentLength(line []byte) (int64, bool) {
	const name = "content-length"
	colon := bytes.LastIndexByte(line, ':')
	if colon < len(name) || !bytes.EqualFold(line[colon-len(name):colon], []byte(name)) {
		return 0, false
	}
	n, err := strconv.ParseUint(string(bytes.TrimSpace(line[colon+1:])), 10, 63)
	if errors.Is(err, strconv.ErrRange) {
		return math.MaxInt64, true
	}
	return int64(n), err == nil
}
