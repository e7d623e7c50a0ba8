package source_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source"
)

func Example() {
	const export = `id;date;text
17;02.03.2024;The ferry is late again
18;14.03.2024;"Tickets cost more; nobody knows why"
`
	reader, err := source.Open([]string{"-"}, source.Options{Stdin: strings.NewReader(export)})
	if err != nil {
		log.Fatal(err)
	}
	for document, err := range reader.Documents(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(document.ID, document.Time.Format(time.DateOnly), document.Text)
	}
	fmt.Println(strings.Join(reader.Report().Notes, "\n"))
	// Output:
	// 17 2024-03-02 The ferry is late again
	// 18 2024-03-14 Tickets cost more; nobody knows why
	// read 2 documents from 1 file of CSV with semicolons (--format)
	// stdin: text from "text"; time from "date"; id from "id" (--text-field, --time-field, --id-field)
	// stdin:2: dates have the day first, as in "02.03.2024" (--date-order)
}

func ExampleReadTable() {
	const export = "Catch of the day\n\nlength,weight\n31,0.4\n45,1.1\n"
	table, err := source.ReadTable(context.Background(), "-", source.Options{Stdin: strings.NewReader(export)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Header, table.Rows, table.Lines, table.Notes)
	// Output: [length weight] [[31 0.4] [45 1.1]] [4 5] [stdin: skipped 1 row above the table]
}
