// Command embed is our side of measure.py's race of encoders. It reads a JSON
// list of texts, and prints the seconds that the named model takes for them.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/hdptopics/hdptopics/corpus/embed"
)

func main() {
	var texts []string
	if len(os.Args) != 2 || json.NewDecoder(os.Stdin).Decode(&texts) != nil {
		log.Fatal("usage: embed MODEL < texts.json")
	}
	model, err := embed.Open(context.Background(), os.Args[1], embed.Options{})
	if err != nil {
		log.Fatal(err)
	}
	start := time.Now()
	if _, err := model.Encode(context.Background(), texts); err != nil {
		log.Fatal(err)
	}
	fmt.Println(time.Since(start).Seconds())
}
