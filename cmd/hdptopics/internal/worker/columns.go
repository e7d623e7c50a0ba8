package worker

import "github.com/hdptopics/hdptopics/corpus/source"

// guessColumns chooses the columns of a table as a local fit would. They count from 0.
func guessColumns(c *call) error {
	var table struct {
		Names  []string
		Sample [][]string
		Text   int
	}
	if err := c.takeValues(&table); err != nil {
		return err
	}
	id, time, group, err := source.GuessColumns(table.Names, table.Sample, table.Text)
	roles := map[string][]int{}
	for role, columns := range map[string][]int{"id": {id}, "time": time, "group": {group}} {
		if len(columns) > 0 && columns[0] >= 0 {
			roles[role] = columns
		}
	}
	c.giveValues(roles)
	return err
}
