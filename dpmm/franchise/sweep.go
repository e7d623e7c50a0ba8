package franchise

import (
	"math"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// Sweep takes one step of the chain: it visits every item, every table, every
// dish, α and γ.
func (s *Sampler[X, P]) Sweep() {
	s.model.prepare(s.itemsByDish())
	for j := range s.restaurants {
		r := &s.restaurants[j]
		for c := range r.customers {
			s.reseat(r, c)
		}
		s.redrawDishes(r)
	}
	s.alpha.Resample(s.rng, s.Tables(), s.groupSizes)
	s.gamma.Resample(s.rng, s.dishes.Clusters(), []dpmm.SizeCount{{Size: s.Tables(), Count: 1}})
	s.finishSweep()
}

func (s *Sampler[X, P]) finishSweep() {
	s.model.update(s.itemsByDish())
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
	batch, dish := s.items[i:i+1], r.dishOf[table]
	s.weighDishes(batch, dish, r.tables.Remove(table) && s.dishes.Remove(dish))

	newTables := len(s.weights)
	logOpen := math.Log(s.alpha.Value / (float64(s.Tables()) + s.gamma.Value))
	for k := range s.weights {
		s.weights[k] += logOpen
	}
	for _, t := range r.tables.Active() {
		s.weights = append(s.weights, math.Log(float64(r.tables.Size(t)))+s.logLikelihoods[r.dishOf[t]])
	}
	if k := draw.FromLogs(s.rng, s.weights); k < newTables {
		table = s.openTable(r, s.assignDish(batch, k))
	} else {
		table = r.tables.Active()[k-newTables]
		s.model.join(batch, r.dishOf[table])
	}
	r.tableOf[c] = table
	r.tables.Add(table)
}

// redrawDishes draws each table's dish given all its customers.
//
// Tables are visited in the order of their first customers. That order depends
// on the seating alone, which this step keeps; the order of slots also tells of
// the chain's past, and so of the dishes.
func (s *Sampler[X, P]) redrawDishes(r *restaurant) {
	batches := s.emptyBatches(r.tables.Slots())
	for c, i := range r.customers {
		batches[r.tableOf[c]] = append(batches[r.tableOf[c]], s.items[i])
	}
	for _, table := range r.tableOf {
		if batch := batches[table]; len(batch) > 0 {
			s.weighDishes(batch, r.dishOf[table], s.dishes.Remove(r.dishOf[table]))
			r.dishOf[table] = s.assignDish(batch, draw.FromLogs(s.rng, s.weights))
			s.dishes.Add(r.dishOf[table])
			batches[table] = batch[:0]
		}
	}
}

// weighDishes takes a batch from the dish that it ate, which is gone if nobody
// else did. It sets the weights to log(m × likelihood) for each known dish,
// followed by log(γ × share × likelihood) for each new one.
func (s *Sampler[X, P]) weighDishes(batch []X, old int, gone bool) {
	s.model.leave(batch, old)
	s.weights = s.weights[:0]
	for _, dish := range s.dishes.Active() {
		s.logLikelihoods = put(s.logLikelihoods, dish, s.model.logLikelihood(batch, dish))
		s.weights = append(s.weights, math.Log(float64(s.dishes.Size(dish)))+s.logLikelihoods[dish])
	}
	if !gone {
		old = none
	}
	for _, logWeight := range s.model.offer(batch, old) {
		s.weights = append(s.weights, math.Log(s.gamma.Value)+logWeight)
	}
}

// assignDish gives a batch the dish that has place k among the weights.
func (s *Sampler[X, P]) assignDish(batch []X, k int) (dish int) {
	if known := s.dishes.Clusters(); k < known {
		dish = s.dishes.Active()[k]
	} else {
		dish = s.dishes.Open()
		s.model.open(batch, dish, k-known)
	}
	s.model.join(batch, dish)
	return dish
}

// openTable opens a table, which has no customer yet.
func (s *Sampler[X, P]) openTable(r *restaurant, dish int) (table int) {
	table = r.tables.Open()
	r.dishOf = put(r.dishOf, table, dish)
	s.dishes.Add(dish)
	return table
}

// itemsByDish returns the items that eat each dish.
func (s *Sampler[X, P]) itemsByDish() [][]X {
	batches := s.emptyBatches(s.dishes.Slots())
	for _, r := range s.restaurants {
		for c, i := range r.customers {
			dish := r.dishOf[r.tableOf[c]]
			batches[dish] = append(batches[dish], s.items[i])
		}
	}
	return batches
}

func (s *Sampler[X, P]) emptyBatches(n int) [][]X {
	for len(s.batches) < n {
		s.batches = append(s.batches, nil)
	}
	for k := range n {
		s.batches[k] = s.batches[k][:0]
	}
	return s.batches[:n]
}

// put sets a slot of a slice, which it extends as need be.
func put[T any](values []T, slot int, value T) []T {
	for len(values) <= slot {
		values = append(values, value)
	}
	values[slot] = value
	return values
}
