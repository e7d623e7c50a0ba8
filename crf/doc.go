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
// The marginal sampler reaches that law for tables by Metropolis-Hastings, which
// lets it pass over most of those that are well placed.
//
// For the plain version, read [github.com/hdptopics/hdptopics/dpmm/franchise]
// first: it makes these two moves, as the paper writes them, for any family
// of data. This package shares none of its code, and is held to the same exact
// posteriors. From dpmm it takes only the draws of α and γ, and their terms in
// the log joint.
//
// # Shards
//
// Documents are divided into shards. In a sweep, a worker moves the words and
// tables of a shard against its own copy of the menu, and leaves a delta. The
// coordinator merges the deltas into the menu, and draws α, γ and the base. One
// shard is the exact chain; more are the approximation of Newman et al. 2009.
// The number of threads never changes a result. A [Chain] is a coordinator with
// its shards beside it, and a [Head] is one whose shards are elsewhere.
//
// # Symbols
//
//	paper                  in the menu     in a worker, during a sweep
//	x_ji  word i of j                      restaurant.words[i]
//	t_ji  its table                        restaurant.seats[i]
//	k_jt  a table's dish                   table.dish
//	n_jt  its size                         table.size
//	m_k                    Menu.tables     localMenu.tableCounts
//	m                      Menu.allTables  localMenu.allTables
//	n_k                    Menu.tokens     dishState.tokens
//	n_kw                   Menu.rows       counts
//	η_w                    Menu.base       row.prior
//	Vη                     Menu.mass       marginal.mass
//	k_new                                  localMenu.newDish
//	φ_k   a dish's words                   phiMatrix (the full sampler only)
//
// A dish is a topic. Its number within a shard's sweep is a slot, as the dishes
// born there have no number in the menu yet.
//
// # Outline
//
// Start with Chain.Sweep in chain.go, and go on to move_sweep.go.
//
//	chain, coordinator    a sweep from start to end
//	options, start        the defaults, and the first seating
//	schedule              which move is due in which sweep, and when to stop
//	warmup                how a chain on a large corpus starts and ends
//	seeds                 the prior that steers some topics to given words
//	menu…                 the topics, their encoding, and inference from them
//
//	state_shard           documents and their seating
//	state_restaurant      the one document that a worker has open
//	state_dishes          a worker's m_k
//	state_counts, _matrix a worker's n_kw
//	state_delta, _merge   what a sweep changed, and how the menu takes it in
//	state_votes           each document's main topic over the last sweeps
//	state_joint           the log joint
//
//	move_sweep            the loop over documents
//	move_marginal…        words and tables, φ integrated out (Thornton 8.2)
//	move_screen…          finds the words that are sure to stay, to save time
//	move_full…            words and tables, φ drawn (Thornton 8.1)
//	move_splitmerge…      many tables at once, by Metropolis-Hastings
//	move_base             the base's shape
//	move_blends, _coarsen merges that are no draws from the posterior
//	move_refine           splits that are none either, for Options.Topics
//
//	remote_head, _shard   the two ends of a chain that runs on a cluster
//	remote_orders, …      the messages between them
package crf
