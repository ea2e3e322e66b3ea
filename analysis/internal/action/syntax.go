package action

import (
	"slices"
	"strings"
)

// maxDepth bounds the nesting of statements, expressions, macros and calls.
const maxDepth = 64

// node is a statement or an expression. What fits no form is nodeOther, which
// keeps its tokens, so that reading never fails.
type node struct {
	kind   nodeKind
	token  token   // the name, literal or operator
	parts  []*node // some may be nil
	tokens []token // all that it was read from
}

type nodeKind uint8

const (
	nodeOther nodeKind = iota
	nodeBlock
	nodeIf     // condition, then, else
	nodeLoop   // condition, body, step
	nodeDo     // the same, with the body first
	nodeSwitch // value, body
	nodeCase   // value, or none for the default
	nodeReturn
	nodeJump    // break or continue
	nodeDeclare // the name in token; its value
	nodeAtom
	nodeCall // the name in token; the arguments
	nodeUnary
	nodePostfix
	nodeBinary
	nodeAssign
	nodeChoose // a ? b : c
	nodeIndex
)

func parseBlock(tokens []token, depth int) *node {
	block := &node{kind: nodeBlock, tokens: tokens}
	for len(tokens) > 0 {
		var statement *node
		statement, tokens = parseStatement(tokens, depth+1)
		block.parts = append(block.parts, statement)
	}
	return block
}

// parseStatement returns the first statement of some tokens, and the rest.
func parseStatement(tokens []token, depth int) (*node, []token) {
	if len(tokens) == 0 {
		return nil, nil
	}
	if depth > 4*maxDepth { // a chain of "else if" nests too
		return &node{tokens: []token{opaque}}, nil
	}
	n, rest := parseCompound(tokens, depth+1)
	if n == nil {
		end := find(tokens, ";")
		n, rest = parseSimple(tokens[:end], depth), after(tokens, end)
	}
	if n.tokens == nil {
		n.tokens = tokens[:len(tokens)-len(rest)]
	}
	return n, rest
}

func after(tokens []token, i int) []token { return tokens[min(i+1, len(tokens)):] }

// bracketed returns what is inside the brackets that start some tokens, and the rest.
func bracketed(tokens []token) (inside, rest []token) {
	if len(tokens) == 0 || nesting(tokens[0]) <= 0 {
		return nil, tokens
	}
	end := closer(tokens, 0)
	return tokens[1:end], after(tokens, end)
}

// parseCompound reads a statement that need not end in ";", or returns nil.
func parseCompound(tokens []token, depth int) (*node, []token) {
	var body *node
	head, rest := bracketed(tokens[1:])
	switch tokens[0].text {
	case "{":
		inside, rest := bracketed(tokens)
		return parseBlock(inside, depth), rest
	case "if":
		var other *node
		body, rest = parseStatement(rest, depth)
		if len(rest) > 0 && rest[0].text == "else" {
			other, rest = parseStatement(rest[1:], depth)
		}
		return &node{kind: nodeIf, parts: []*node{parseExpression(head, depth), body, other}}, rest
	case "switch":
		body, rest = parseStatement(rest, depth)
		return &node{kind: nodeSwitch, parts: []*node{parseExpression(head, depth), body}}, rest
	case "while":
		body, rest = parseStatement(rest, depth)
		return &node{kind: nodeLoop, parts: []*node{parseExpression(head, depth), body, nil}}, rest
	case "do":
		body, rest = parseStatement(tokens[1:], depth)
		head, rest = bracketed(after(rest, 0))
		if len(rest) > 0 && rest[0].text == ";" {
			rest = rest[1:]
		}
		return &node{kind: nodeDo, parts: []*node{parseExpression(head, depth), body, nil}}, rest
	case "for":
		body, rest = parseStatement(rest, depth)
		clauses := split(head, ";")
		if len(clauses) != 3 {
			return &node{kind: nodeLoop, parts: []*node{{tokens: head}, body, nil}}, rest
		}
		loop := &node{kind: nodeLoop, tokens: tokens[:len(tokens)-len(rest)]}
		loop.parts = []*node{parseExpression(clauses[1], depth), body, parseExpression(clauses[2], depth)}
		return &node{kind: nodeBlock, parts: []*node{parseSimple(clauses[0], depth), loop}}, rest
	case "case", "default":
		end := find(tokens, ":")
		return &node{kind: nodeCase, parts: []*node{parseExpression(tokens[1:max(end, 1)], depth)}}, after(tokens, end)
	case "try":
		return parseStatement(tokens[1:], depth)
	case "catch": // what is thrown is an error, and those are not followed
		_, rest = bracketed(rest)
		return &node{kind: nodeBlock, tokens: []token{}}, rest
	}
	if len(tokens) > 1 && tokens[0].isName() && tokens[1].text == ":" { // a label
		return &node{kind: nodeBlock}, tokens[2:]
	}
	return nil, nil
}

// parseSimple reads a statement without its ";".
func parseSimple(tokens []token, depth int) *node {
	if len(tokens) == 0 {
		return &node{kind: nodeBlock}
	}
	switch first := tokens[0]; first.text {
	case "return":
		return &node{kind: nodeReturn, token: first, parts: []*node{parseExpression(tokens[1:], depth)}}
	case "break", "continue":
		return &node{kind: nodeJump, token: first}
	case "BEGIN", "throw":
		return &node{kind: nodeCall, token: first, parts: []*node{parseExpression(tokens[1:], depth)}}
	case "goto":
		return &node{tokens: tokens}
	}
	if declared := parseDeclaration(tokens, depth); declared != nil {
		return declared
	}
	return parseExpression(tokens, depth)
}

// parseDeclaration reads "int a = 1, *b", or returns nil.
func parseDeclaration(tokens []token, depth int) *node {
	inType := func(t token) bool { return t.isName() || t.text == "*" || t.text == "::" }
	block := &node{kind: nodeBlock, tokens: tokens}
	for i, declarator := range split(tokens, ",") {
		n := 0
		for n < len(declarator) && inType(declarator[n]) {
			n++
		}
		if n == 0 || !declarator[n-1].isName() || i == 0 && (n < 2 || !tokens[0].isName() || declarator[n-2].text == "::") {
			return nil
		}
		declared := &node{kind: nodeDeclare, token: declarator[n-1], parts: []*node{nil}, tokens: tokens}
		if n < len(declarator) && declarator[n].text == "=" {
			declared.parts[0] = parseExpression(declarator[n+1:], depth)
		} else if n < len(declarator) {
			declared.parts[0] = &node{tokens: declarator[n:]}
		}
		block.parts = append(block.parts, declared)
	}
	return block
}

// levels are the binary operators, the loosest first.
var levels = func() map[string]int {
	levels := map[string]int{}
	for i, level := range []string{",", "= += -= *= /= %= &= |= ^= ?", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"} {
		for _, operator := range strings.Fields(level) {
			levels[operator] = i + 1
		}
	}
	return levels
}()

// parseExpression cuts at the loosest operator. It returns nil for no tokens.
func parseExpression(tokens []token, depth int) *node {
	if len(tokens) == 0 {
		return nil
	}
	n := &node{tokens: tokens}
	if depth > 5*maxDepth {
		return n
	}
	depth++
	if strings.HasSuffix(tokens[0].text, "_cast") && tokens[len(tokens)-1].text == ")" {
		if open := find(tokens, "("); closer(tokens, open) == len(tokens)-1 {
			return parseExpression(tokens[open:], depth)
		}
	}
	at := loosest(tokens)
	if at < 0 {
		return parseOperand(n, depth)
	}
	left, right := tokens[:at], tokens[at+1:]
	n.kind, n.token = nodeBinary, tokens[at]
	switch {
	case n.token.text == "?":
		colon := matchingColon(right)
		n.kind = nodeChoose
		n.parts = []*node{parseExpression(left, depth), parseExpression(right[:colon], depth), parseExpression(after(right, colon), depth)}
		return n
	case levels[n.token.text] == levels["="]:
		n.kind = nodeAssign
	}
	n.parts = []*node{parseExpression(left, depth), parseExpression(right, depth)}
	return n
}

// loosest returns the index of the operator that is applied last, or -1.
func loosest(tokens []token) int {
	at, afterOperand := -1, false
	for i := 0; i < len(tokens); i++ {
		level := levels[tokens[i].text]
		if level > 0 && afterOperand {
			// Assignments and "?" group to the right.
			if at < 0 || level < levels[tokens[at].text] || level == levels[tokens[at].text] && level != levels["="] {
				at = i
			}
		}
		end := closer(tokens, i)
		if text := tokens[i].text; text != "++" && text != "--" {
			afterOperand = level == 0 && text != "!" && text != "~" && text != ":" && (afterOperand || !isCast(tokens[i:min(end+2, len(tokens))]))
		}
		i = end
	}
	return at
}

func matchingColon(tokens []token) int {
	for i, open := 0, 0; i < len(tokens); i = closer(tokens, i) + 1 {
		switch text := tokens[i].text; {
		case text == "?":
			open++
		case text == ":" && open == 0:
			return i
		case text == ":":
			open--
		}
	}
	return len(tokens)
}

var typeWords = strings.Fields("char int long short signed unsigned void bool")

// isCast reports whether some tokens start with a type in parentheses and go on.
func isCast(tokens []token) bool {
	inside, rest := bracketed(tokens)
	if len(inside) == 0 || len(rest) == 0 || tokens[0].text != "(" {
		return false
	}
	if slices.ContainsFunc(inside, func(t token) bool { return !t.isName() && t.text != "*" && t.text != "::" }) {
		return false
	}
	last := inside[len(inside)-1].text
	return slices.Contains(typeWords, last) || last == "*" || strings.HasSuffix(last, "_t") || levels[rest[0].text] == 0 && nesting(rest[0]) >= 0 && !strings.ContainsAny(rest[0].text, ".-+[:")
}

// parseOperand fills in a node whose tokens hold no binary operator.
func parseOperand(n *node, depth int) *node {
	tokens := n.tokens
	first, last := tokens[0], tokens[len(tokens)-1]
	inside, rest := bracketed(tokens)
	name := 0 // the last part of a::b::c
	for name+2 < len(tokens) && tokens[name+1].text == "::" {
		name += 2
	}
	arguments, afterArguments := bracketed(tokens[name+1:])
	switch {
	case isCast(tokens):
		return parseExpression(rest, depth)
	case first.text == "(" && len(rest) == 0 && len(inside) > 0:
		return parseExpression(inside, depth)
	case len(tokens) > 1 && slices.Contains([]string{"!", "-", "*", "&", "++", "--"}, first.text):
		n.kind, n.token, n.parts = nodeUnary, first, []*node{parseExpression(tokens[1:], depth)}
	case len(tokens) > 1 && (last.text == "++" || last.text == "--"):
		n.kind, n.token, n.parts = nodePostfix, last, []*node{parseExpression(tokens[:len(tokens)-1], depth)}
	case name == len(tokens)-1:
		n.kind, n.token = nodeAtom, last
	case !tokens[name].isName() || len(afterArguments) > 0:
	case tokens[name+1].text == "[":
		n.kind, n.token, n.parts = nodeIndex, tokens[name], []*node{parseExpression(arguments, depth)}
	case tokens[name+1].text == "(":
		n.kind, n.token = nodeCall, tokens[name]
		for _, argument := range split(arguments, ",") {
			n.parts = append(n.parts, parseExpression(argument, depth))
		}
	}
	return n
}
