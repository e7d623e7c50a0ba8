// Package crf fits the hierarchical Dirichlet process to bags of words with
// the Chinese restaurant franchise Gibbs samplers (Teh et al. 2006; Thornton
// 2015, section 8). It works on integer word ids and knows no text or files.
//
// Each document is a restaurant, each of its words a customer at a table, and
// each table is served one dish, a topic, from a [Menu] that all share. With
// m_k tables and n_k words on dish k, n_kw of them word w, and a base η_w that
// sums to Vη, dish k serves w with probability
//
//	f_k(w) = (n_kw + η_w) / (n_k + Vη).
//
// A sweep moves every word, then every table, and then draws α, γ and the base:
//
//	word w joins table t    ∝ n_t f_k(t)(w)
//	word w opens a table    ∝ α (Σ_k m_k f_k(w) + γ f_new(w)) / (m + γ)
//	table t takes dish k    ∝ m_k f_k(all of t's words)
//	table t takes a new one ∝ γ f_new(all of t's words)
//
// Every few sweeps, split-merge proposals move many tables at once.
//
// A word move costs about as much as its document has dishes, because the sum
// over all dishes is only computed when a draw lands under a bound on it. A
// table move is a running product over vectors of dishes, with no logarithm.
// During the burn-in, a heuristic folds away large topics that only blend others.
//
// Documents are divided into shards, each swept against the menu as it stood
// at the start of the sweep. One shard is the exact chain. More are the
// approximation of Newman et al. 2009. The number of threads never changes a
// result.
package crf
