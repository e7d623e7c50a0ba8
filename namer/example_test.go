package namer_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/hdptopics/hdptopics/namer"
)

func ExampleChat() {
	// This stands in for a server such as Ollama's, at http://localhost:11434/v1.
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `{"choices": [{"message": {"content": "{\"summary\": \"Bags went missing.\", \"name\": \"Lost baggage\"}"}}]}`)
	}))
	defer server.Close()

	chat, err := namer.NewChat(server.URL, "", "llama3.2")
	if err != nil {
		log.Fatal(err)
	}
	answer, err := chat.Name(context.Background(), namer.Subject{Kind: "theme", Words: []string{"bag", "luggage", "lost"}})
	fmt.Println(answer.Name, err)
	// Output: Lost baggage <nil>
}
