package franchise

import (
	"math"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/draw"
)

// Sweep takes one step of the chain: it visits every item, every table, every
// dish, α and γ.
func (s *Sampler[X, P]) Sweep() {
	s.kitchen.prepare(s.diners())
	for j := range s.restaurants {
		r := &s.restaurants[j]
		for c := range r.customers {
			s.reseat(r, c)
		}
		s.reorderTables(r)
	}
	s.alpha.Resample(s.rng, s.Tables(), s.groupSizes)
	s.gamma.Resample(s.rng, s.dishes.Clusters(), []dpmm.SizeCount{{Size: s.Tables(), Count: 1}})
	s.finishSweep()
}

func (s *Sampler[X, P]) finishSweep() {
	s.kitchen.update(s.diners())
	s.aside = s.rng.Uint64()
}

// reseat draws a customer's table, and the dish of a new table, in one step.
// With n customers at a table and m tables eating a dish, the weights are
//
//	n f(x | its dish)           for a table,
//	α m/(Σm+γ) f(x | the dish)  for a new table with a known dish,
//	α γ/(Σm+γ) f(x | new)       for a new table with a new dish.
func (s *Sampler[X, P]) reseat(r *restaurant, c int) {
	i, table := r.customers[c], r.tableOf[c]
	party, dish := s.items[i:i+1], r.dishOf[table]
	s.weighDishes(party, dish, r.tables.Remove(table) && s.dishes.Remove(dish))

	newTables := len(s.weights)
	logOpen := math.Log(s.alpha.Value / (float64(s.Tables()) + s.gamma.Value))
	for k := range s.weights {
		s.weights[k] += logOpen
	}
	for _, t := range r.tables.Active() {
		s.weights = append(s.weights, math.Log(float64(r.tables.Size(t)))+s.logLikelihoods[r.dishOf[t]])
	}
	if k := draw.FromLogs(s.rng, s.weights); k < newTables {
		table = s.layTable(r, s.serve(party, k))
	} else {
		table = r.tables.Active()[k-newTables]
		s.kitchen.join(party, r.dishOf[table])
	}
	r.tableOf[c] = table
	r.tables.Add(table)
}

// reorderTables draws each table's dish given all its customers.
//
// Tables are visited in the order of their first customers. That order depends
// on the seating alone, which this step keeps; the order of slots also tells of
// the chain's past, and so of the dishes.
func (s *Sampler[X, P]) reorderTables(r *restaurant) {
	parties := s.emptyParties(r.tables.Slots())
	for c, i := range r.customers {
		parties[r.tableOf[c]] = append(parties[r.tableOf[c]], s.items[i])
	}
	for _, table := range r.tableOf {
		if party := parties[table]; len(party) > 0 {
			s.weighDishes(party, r.dishOf[table], s.dishes.Remove(r.dishOf[table]))
			r.dishOf[table] = s.serve(party, draw.FromLogs(s.rng, s.weights))
			s.dishes.Add(r.dishOf[table])
			parties[table] = party[:0]
		}
	}
}

// weighDishes takes a party from the dish that it ate, which is gone if nobody
// else did. It sets the weights to log(m × likelihood) for each known dish,
// followed by log(γ × share × likelihood) for each new one.
func (s *Sampler[X, P]) weighDishes(party []X, eaten int, gone bool) {
	s.kitchen.leave(party, eaten)
	s.weights = s.weights[:0]
	for _, dish := range s.dishes.Active() {
		s.logLikelihoods = put(s.logLikelihoods, dish, s.kitchen.logLikelihood(party, dish))
		s.weights = append(s.weights, math.Log(float64(s.dishes.Size(dish)))+s.logLikelihoods[dish])
	}
	if !gone {
		eaten = none
	}
	for _, logWeight := range s.kitchen.offer(party, eaten) {
		s.weights = append(s.weights, math.Log(s.gamma.Value)+logWeight)
	}
}

// serve gives a party the dish that has place k among the weights.
func (s *Sampler[X, P]) serve(party []X, k int) (dish int) {
	if known := s.dishes.Clusters(); k < known {
		dish = s.dishes.Active()[k]
	} else {
		dish = s.dishes.Open()
		s.kitchen.open(party, dish, k-known)
	}
	s.kitchen.join(party, dish)
	return dish
}

// layTable opens a table, which has no customer yet.
func (s *Sampler[X, P]) layTable(r *restaurant, dish int) (table int) {
	table = r.tables.Open()
	r.dishOf = put(r.dishOf, table, dish)
	s.dishes.Add(dish)
	return table
}

// diners returns the items that eat each dish.
func (s *Sampler[X, P]) diners() [][]X {
	parties := s.emptyParties(s.dishes.Slots())
	for _, r := range s.restaurants {
		for c, i := range r.customers {
			dish := r.dishOf[r.tableOf[c]]
			parties[dish] = append(parties[dish], s.items[i])
		}
	}
	return parties
}

func (s *Sampler[X, P]) emptyParties(n int) [][]X {
	for len(s.parties) < n {
		s.parties = append(s.parties, nil)
	}
	for k := range n {
		s.parties[k] = s.parties[k][:0]
	}
	return s.parties[:n]
}

// put sets a slot of a slice, which it extends as need be.
func put[T any](values []T, slot int, value T) []T {
	for len(values) <= slot {
		values = append(values, value)
	}
	values[slot] = value
	return values
}
