// Package dpmm fits Dirichlet process mixtures:
//
//	G ~ DP(α, G₀),   θᵢ ~ G,   xᵢ ~ F(θᵢ).
//
// Items that draw the same θ form a cluster, and the number of clusters is
// learned from the data. A [Family] gives F and G₀; an [Algorithm] explores
// the posterior. They vary independently. Package family has ready families,
// and package summary turns draws into answers.
//
// [New] starts a Markov chain, which is stepped one sweep at a time, so that it
// can be one block of a larger Gibbs sampler. [Variational] and [SUGS] are
// quicker, and approximate. [BreakSticks], [Urn] and [Restaurant] draw from the
// prior. [Concentration] learns α, here and in samplers of your own.
package dpmm
