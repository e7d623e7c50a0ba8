// Package dpmm fits Dirichlet process mixtures.
package dpmm
