package bnf

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/grammar/lazy"
)

// head is the start of a rule, as indices of tokens.
type head struct{ start, name, arrow int }

var ruleNumber = lazy.Regexp(`^(\(\s*\w{1,6}\s*\)|\[\s*\w{1,8}\s*\]|\d+(\.\d+)*[a-z]?[.):]?|[A-Za-z]\d*[.)]|[A-Za-z]\d+:|[•▪◦*-])`)

// afterNumber returns the index of the token after a rule's number at i, or i.
func (r *reader) afterNumber(i int) int {
	t := r.tokens[i]
	if !t.First {
		return i
	}
	end := t.Start + len(ruleNumber().FindString(r.text[t.Start:min(t.Start+16, len(r.text))]))
	for j := i; j < len(r.tokens) && r.tokens[j].End <= end; j++ {
		if r.tokens[j].End == end && !at(r.tokens, j+1).First {
			return j + 1
		}
	}
	return i
}

// longestName is the most words in a left side.
const longestName = 12

// headAt finds "name arrow" at token i, perhaps after a number.
func (r *reader) headAt(i int, isArrow func(string) bool) (head, bool) {
	if r.tokens[i].isName() && isArrow(at(r.tokens, i+1).Text) {
		return head{i, i, i + 1}, true
	}
	name := r.afterNumber(i)
	if !r.tokens[name].isName() {
		return head{}, false
	}
	for j := name + 1; j < len(r.tokens) && j <= name+longestName; j++ {
		if t := r.tokens[j]; isArrow(t.Text) {
			return head{i, name, j}, true
		} else if t.First || t.Kind != word || r.tokens[name].Kind != word {
			break
		}
	}
	return head{}, false
}

// indent returns the column of a token that starts its line.
func (r *reader) indent(t Token) int {
	before := r.text[max(t.Start-lookahead, 0):t.Start]
	before = strings.TrimPrefix(before[strings.LastIndexAny(before, "\r\n")+1:], "\uFEFF")
	before = before[:prefixLen(before, isSpace)]
	return utf8.RuneCountInString(before) + 7*strings.Count(before, "\t")
}

var heading = lazy.Regexp(`^(?i:(non-?)?terminals|variables|start( symbol)?|productions)[ \t]*[:=]([^:=>]|$)`)

// isHeading reports whether a token starts a line such as "Terminals: a, b".
func (r *reader) isHeading(t Token) bool {
	const longest = 20
	return t.Kind == word && heading().MatchString(r.text[t.Start:min(t.Start+longest, len(r.text))])
}

// chooseArrow finds the arrow that most rules have.
func (r *reader) chooseArrow() {
	counts, margin, above := map[string]int{}, lookahead, ""
	sure := slices.ContainsFunc(r.tokens, func(t Token) bool { return isSureArrow(t.Text) })
	for i, t := range r.tokens {
		if !t.First || sure && r.isHeading(t) {
			continue
		}
		h, ok := r.headAt(i, isSureArrow)
		if ok && r.indent(t) > margin && !sameKind(above, r.tokens[h.arrow].Text) {
			continue
		}
		if ok {
			margin, above = r.indent(t), r.tokens[h.arrow].Text
		} else {
			h, ok = r.headAt(i, isPossibleArrow)
			if !ok || r.indent(t) > margin {
				continue
			}
		}
		arrow := r.tokens[h.arrow].Text
		counts[arrow]++
		if isSureArrow(arrow) {
			counts[arrow]++ // a title such as "Exercise: sums" must not outvote a rule
		}
		if counts[arrow] > counts[r.arrow] {
			r.arrow = arrow
		}
	}
	if r.arrow == "" {
		r.arrow = "->"
	}
}

func (r *reader) startsRule(arrow string) bool { return arrow == r.arrow || isSureArrow(arrow) }

func (r *reader) findHeads() []head {
	var heads []head
	margin := lookahead
	for i := 0; i < len(r.tokens); i++ {
		t, before := r.tokens[i], at(r.tokens, i-1).Text
		if !t.First && before != ";" && (before != "." || r.arrow != "=") {
			continue
		}
		h, ok := r.headAt(i, r.startsRule)
		if !ok || !t.First && r.tokens[h.arrow].First {
			continue
		}
		if last := len(heads) - 1; last >= 0 && heads[last].name > heads[last].start && isNumber(r.tokens[h.name].Text) {
			continue // the number of an alternative
		}
		// An indented "fun x -> e" continues a rule, as does the "a" before a
		// line that starts with an arrow.
		doubtful := h.arrow-h.name > 1 || r.tokens[h.arrow].First || !sameKind(r.arrow, r.tokens[h.arrow].Text)
		if t.First {
			if doubtful && r.indent(t) > margin && before != ";" && before != "." {
				continue
			}
			margin = r.indent(t)
		}
		heads, i = append(heads, h), h.arrow
	}
	return heads
}

// sectionMark reports whether a line is a directive, or a mark such as "@terminals".
func (r *reader) sectionMark(i int) (found, lexical bool) {
	t := r.tokens[i]
	if !t.First {
		return false, false
	}
	rest := r.text[t.Start:]
	lexical = strings.HasPrefix(rest, "@terminals") || strings.HasPrefix(rest, "<?TOKENS?>")
	return lexical || strings.HasPrefix(rest, "@pass") || t.Kind == directive && t.Text != "%prec" && t.Text != "%empty", lexical
}

// lineEnd returns the index of the first token on a later line than token i.
func (r *reader) lineEnd(i int) int {
	for !at(r.tokens, i+1).First {
		i++
	}
	return i + 1
}

// splitStatements finds the rules and directives, and returns the other lines.
func (r *reader) splitStatements() (strays [][]Token) {
	r.chooseArrow()
	heads := r.findHeads()
	r.chooseTerminator(heads)
	r.listHeads(heads)
	r.Rules = make([]Rule, 0, len(heads))
	inLexicalPart := false
	for i := 0; i < len(r.tokens); {
		next := len(r.tokens)
		if len(heads) > 0 && heads[0].start == i {
			if len(heads) > 1 {
				next = heads[1].start
			}
			i, heads = r.addRule(heads[0], next, inLexicalPart), heads[1:]
			continue
		}
		if len(heads) > 0 {
			next = heads[0].start
		}
		line := r.tokens[i:min(r.lineEnd(i), next)]
		switch found, lexical := r.sectionMark(i); {
		case !found:
			strays = append(strays, line)
		case line[0].Kind == directive:
			r.addDirective(line)
		default:
			inLexicalPart = inLexicalPart || lexical
		}
		i += len(line)
	}
	return strays
}

// listHeads notes the left sides, and how the first is spelled.
func (r *reader) listHeads(heads []head) {
	for i, h := range heads {
		name := r.merged(r.tokens[h.name:h.arrow], r.tokens[h.name].Kind)
		r.defined[name.term().Text] = true
		if i == 0 {
			r.angleHeads, r.smallHeads = name.Kind == angle, name.Text == strings.ToLower(name.Text)
		}
	}
}

// addRule adds the rule that ends at limit or before, and returns where it ends.
func (r *reader) addRule(h head, limit int, lexical bool) int {
	end, margin := h.arrow+1, r.indent(r.tokens[h.start])
	numbered := h.name > h.start
	for ; end < limit; end++ {
		if !r.tokens[end].First {
			continue
		}
		if after := r.afterNumber(end); numbered && after > end && r.numbersAlternative(end, after, h) {
			for ; end < after; end++ {
				r.tokens[end].Kind = numbering
			}
		} else if !r.continues(end, margin, r.tokens[h.name]) {
			break
		}
	}
	rule := Rule{
		Span: spanOf(r.tokens[h.name:end]), Name: r.merged(r.tokens[h.name:h.arrow], r.tokens[h.name].Kind).term(),
		Arrow: r.tokens[h.arrow].Span, Body: r.tokens[h.arrow+1 : end : end], Lexical: lexical,
	}
	if numbered {
		rule.Label = spanOf(r.tokens[h.start:h.name])
	}
	if last := len(rule.Body) - 1; last >= 0 {
		t := rule.Body[last]
		if t.Text == r.terminator || t.Text == ";" && (t.First && last > 0 || !at(r.tokens, end).First) {
			rule.Terminator, rule.Body = t.Span, rule.Body[:last]
		}
	}
	r.Rules = append(r.Rules, rule)
	return end
}

// numbersAlternative tells the 2 of "2  | E - T" from a digit in "5 | 6 | 7":
// it stands left of the rule's name.
func (r *reader) numbersAlternative(i, after int, h head) bool {
	next := r.tokens[after].Text
	return (isBar(next) || isSureArrow(next)) &&
		r.indent(r.tokens[i]) < r.indent(r.tokens[h.start])+r.tokens[h.name].Start-r.tokens[h.start].Start
}

func (r *reader) addDirective(line []Token) {
	d := Directive{Name: line[0].Text, Span: spanOf(line)}
	args := r.joinOperators(slices.Clone(line[1:]))
	if last := len(args) - 1; last > 0 && (args[last].Text == r.terminator || args[last].Text == ";" && !args[last].Spaced) {
		args = args[:last]
	}
	for i, t := range args {
		// In "%left +, -" the comma only parts the operators.
		if t.Text != "," || t.Spaced || i == 0 {
			d.Args = append(d.Args, t.term())
		}
	}
	r.Directives = append(r.Directives, d)
}
