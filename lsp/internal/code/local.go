package code

import (
	"strings"

	"go.lsp.dev/protocol"

	"lrls/grammar"
)

// This file has the answers that need no other program.

// Member returns the member of the union that a tag at an offset names, or nil.
// The source may be nil.
func (s *Source) Member(offset int) []protocol.Location {
	if s == nil {
		return nil
	}
	// Most places are no tag, and should not cost a stand-in.
	before := strings.TrimRightFunc(s.Text.String()[:offset], func(r rune) bool { return r == '_' || r >= '0' && !strings.ContainsRune("<>:;", r) })
	before, isTag := strings.CutSuffix(strings.TrimRight(before, " \t"), "<")
	if !isTag || s.InCode(offset) && !strings.HasSuffix(before, "$") {
		return nil
	}
	if standIn, _ := s.StandIn(grammar.StandInOptions{}); standIn != nil {
		if member, ok := standIn.Member(offset); ok {
			return []protocol.Location{s.location(member)}
		}
	}
	return nil
}

// Definitions returns where the source itself defines the function or the macro
// that is named at an offset.
func (s *Source) Definitions(offset int) []protocol.Location {
	standIn, _ := s.StandIn(grammar.StandInOptions{})
	if standIn == nil {
		return nil
	}
	var locations []protocol.Location
	for _, span := range standIn.Definitions(offset) {
		locations = append(locations, s.location(span))
	}
	return locations
}

func (p Place) location(span grammar.Span) protocol.Location {
	return protocol.Location{URI: p.URI, Range: p.Text.Range(span)}
}
