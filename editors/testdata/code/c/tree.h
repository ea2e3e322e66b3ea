struct node { int weight; struct node *next; };
struct pair { int real, imaginary; };
struct node *make_node(int weight);
