package jflap

import (
	"encoding/xml"
	"errors"
	"html"
	"io"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// document is what matters of the XML.
type document struct {
	root        element
	kind        model.Word // in <type>
	version8    bool       // the kind is an attribute of the root
	productions []production
	comments    []model.Span
}

// element is an XML element with the characters right inside it.
type element struct {
	name       string
	span       model.Span
	characters []model.Word
}

type production struct {
	span        model.Span
	left, right element
}

// malformed is the place at which a text stops being XML.
type malformed struct {
	at     model.Span
	reason string
}

// decode returns what it has read even of a text that is malformed.
func decode(text string) (*document, *malformed) {
	body := strings.TrimPrefix(text, syntax.ByteOrderMark)
	decoder := xml.NewDecoder(strings.NewReader(body))
	// The text is decoded already, whatever encoding it declares.
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	offset := func() int { return len(text) - len(body) + int(decoder.InputOffset()) }
	d := &document{}
	var open []element
	var current production
	for {
		start := offset()
		token, err := decoder.Token()
		span := model.Span{Start: start, End: offset()}
		if errors.Is(err, io.EOF) {
			return d, nil
		}
		if err != nil {
			return d, malformedAt(text, span.End, err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			open = append(open, element{name: t.Name.Local, span: span})
			if d.root.name == "" {
				d.setRoot(open[0], t.Attr)
			}
		case xml.CharData:
			if len(open) > 0 {
				top := &open[len(open)-1]
				top.characters = append(top.characters, charactersOf(text, span)...)
			}
		case xml.Comment:
			d.comments = append(d.comments, span)
		case xml.EndElement:
			closed := open[len(open)-1]
			open = open[:len(open)-1]
			closed.span.End = span.End
			d.add(closed, len(open), &current)
		}
	}
}

func (d *document) setRoot(root element, attributes []xml.Attr) {
	d.root = root
	for _, a := range attributes {
		d.version8 = d.version8 || a.Name.Local == "type"
	}
}

// add takes in an element that has ended, inside some others.
func (d *document) add(e element, depth int, current *production) {
	switch e.name {
	case "type":
		if depth == 1 {
			d.kind = model.Word{Text: strings.TrimSpace(e.text()), Span: e.span}
		}
	case "left":
		current.left = e
	case "right":
		current.right = e
	case "production":
		current.span = e.span
		d.productions = append(d.productions, *current)
		*current = production{}
	}
}

func (e element) text() string {
	var text strings.Builder
	for _, c := range e.characters {
		text.WriteString(c.Text)
	}
	return text.String()
}

// charactersOf returns each character of some well-formed text with its place,
// which for "&lt;" is four bytes.
func charactersOf(text string, in model.Span) []model.Word {
	verbatim := strings.HasPrefix(text[in.Start:in.End], "<![CDATA[")
	if verbatim {
		in = model.Span{Start: in.Start + len("<![CDATA["), End: in.End - len("]]>")}
	}
	var characters []model.Word
	for at := in.Start; at < in.End; {
		rest := text[at:in.End]
		_, n := utf8.DecodeRuneInString(rest)
		if rest[0] == '&' && !verbatim {
			n = max(strings.IndexByte(rest, ';')+1, 1)
		}
		characters = append(characters, model.Word{Text: html.UnescapeString(rest[:n]), Span: model.Span{Start: at, End: at + n}})
		at += n
	}
	return characters
}

func malformedAt(text string, end int, err error) *malformed {
	reason := strings.TrimPrefix(err.Error(), "xml: ")
	if syntaxError, ok := errors.AsType[*xml.SyntaxError](err); ok {
		reason = syntaxError.Msg
	}
	end = len(strings.TrimRight(text[:end], " \t\r\n"))
	_, size := utf8.DecodeLastRuneInString(text[:end])
	return &malformed{model.Span{Start: end - size, End: end}, reason}
}
