package sum

type Node struct {
	Weight int
	Next   *Node
}

func newNode(weight int) *Node { return &Node{Weight: weight} }
