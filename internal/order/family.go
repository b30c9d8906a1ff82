package order

// A Family holds the parameters of one of the paper's posets, indexed from 0.
// P[X;τ] is recorded as G[X-1;0;τ].
type Family struct {
	// Lengths holds the number of elements of each chain: X, or V+1.
	Lengths []int

	// Gaps and Sigma are the B and σ of G, and nil for Q.
	Gaps, Sigma []int

	// LeftParent and RightParent give each node's parent in T_L and T_R of Q,
	// with -1 at the root. They are nil for G.
	LeftParent, RightParent []int
}
