package namer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"
)

const (
	secret = "sk-test-0123456789"
	good   = `{"summary": "Bags went missing.", "name": "Lost baggage"}`
)

var bags = Subject{Kind: "theme", Language: "German", Label: "Bags", Words: []string{"bag"}, Examples: []string{"Where is my bag?"}, Neighbours: []string{"Delays"}}

type reply struct {
	status           int
	text, retryAfter string
}

// A script is a server that gives its replies in turn, and then repeats the last.
type script struct {
	*Chat
	requests []string
	waits    []time.Duration
}

func serve(t *testing.T, replies ...reply) *script {
	s := new(script)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/v1/chat/completions" || r.Header.Get("Authorization") != "Bearer "+secret {
			t.Errorf("a request to %s with %q", r.URL.Path, r.Header.Get("Authorization"))
		}
		body, _ := io.ReadAll(r.Body)
		next := replies[min(len(s.requests), len(replies)-1)]
		s.requests = append(s.requests, string(body))
		w.Header().Set("Retry-After", next.retryAfter)
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(next.status)
		text, _ := json.Marshal(next.text)
		fmt.Fprintf(w, `{"choices": [{"message": {"content": %s}}], "error": {"message": %s}}`, text, text)
	}))
	t.Cleanup(server.Close)
	var err error
	if s.Chat, err = NewChat(server.URL+"/v1/", secret+"\n", "small"); err != nil {
		t.Fatal(err)
	}
	s.sleep = func(_ context.Context, d time.Duration) error {
		s.waits = append(s.waits, d)
		return nil
	}
	return s
}

func TestRequestHasTheSubjectAndASchema(t *testing.T) {
	s := serve(t, reply{200, good, ""})
	if a, err := s.Name(t.Context(), bags); err != nil || a != (Answer{"Lost baggage", "Bags went missing."}) {
		t.Fatal(a, err)
	}
	request := gjson.Parse(s.requests[0])
	if request.Get("model").Str != "small" || request.Get("response_format.type").Str != "json_schema" || request.Get("max_tokens").Exists() {
		t.Error(request)
	}
	for _, want := range []string{"Where is my bag?", "Delays", "in German"} {
		if !strings.Contains(request.Get("messages.0.content").Str, want) {
			t.Errorf("the prompt lacks %q", want)
		}
	}
}

func TestRepliesOfOtherShapes(t *testing.T) {
	const draft = `{"name": "Draft"}`
	for text, want := range map[string]string{
		"<think>Perhaps " + draft + "</think>\n" + good: "Lost baggage",
		"Perhaps " + draft + "</think>" + good:          "Lost baggage",
		"Here {it} is:\n```json\n" + good + "\n```":     "Lost baggage",
		`{"result": ` + good + `}`:                      "Lost baggage",
		`{"Name": "Lost baggage", "extra": 1}`:          "Lost baggage",
		`{"name": "` + secret + `"}`:                    "[key]",
		"<think>Perhaps " + draft:                       "",
		`{"summary": "Bags went mis`:                    "",
		`{"name": 7}`:                                   "",
		`{"name": " "}`:                                 "",
		"I cannot help with that.":                      "",
	} {
		a, err := serve(t, reply{200, text, ""}).Name(t.Context(), bags)
		if a.Name != want || errors.Is(err, ErrNoName) != (want == "") {
			t.Errorf("%q gives %q and %v", text, a.Name, err)
		}
	}
}

func TestFailingServers(t *testing.T) {
	const s = time.Second
	ok := reply{200, good, ""}
	for name, c := range map[string]struct {
		replies  []reply
		requests int
		waits    []time.Duration
		err      string
	}{
		"busy":          {[]reply{{429, "", "7"}, {503, "", "1.5"}, {500, "", ""}, ok}, 4, []time.Duration{7 * s, 3 * s / 2, 2 * s}, ""},
		"broken once":   {[]reply{{200, "{", ""}, ok}, 2, nil, ""},
		"always down":   {[]reply{{502, "no\x1b[2J luck", ""}}, 5, []time.Duration{s / 2, s, 2 * s, 4 * s}, "502 Bad Gateway: no [2J luck"},
		"out of quota":  {[]reply{{429, "quota", "3600"}}, 1, nil, "wait 1h0m0s"},
		"until a date":  {[]reply{{503, "", "Fri, 01 Jan 2100 00:00:00 GMT"}}, 1, nil, "asks to wait"},
		"wrong key":     {[]reply{{401, "bad key " + secret, ""}}, 1, nil, "401 Unauthorized: bad key [key]"},
		"moved":         {[]reply{{307, "", ""}}, 1, nil, "307"},
		"always refuse": {[]reply{{400, "no such model", ""}}, 3, nil, "no such model"},
	} {
		server := serve(t, c.replies...)
		_, err := server.Name(t.Context(), bags)
		if (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) ||
			len(server.requests) != c.requests || !slices.Equal(server.waits, c.waits) {
			t.Errorf("%s: %d requests, the waits %v and the error %v", name, len(server.requests), server.waits, err)
		}
	}
}

func TestRefusedSettingsAreLeftOutFromThenOn(t *testing.T) {
	s := serve(t, reply{400, "temperature is not supported", ""}, reply{200, good, ""})
	for range 2 {
		if _, err := s.Name(t.Context(), bags); err != nil {
			t.Fatal(err)
		}
	}
	if len(s.requests) != 3 || strings.Contains(s.requests[2], "temperature") || !strings.Contains(s.requests[2], "json_schema") {
		t.Error(s.requests)
	}
}

func TestAddresses(t *testing.T) {
	for _, address := range []string{"", "localhost:11434", "ftp://localhost"} {
		if _, err := NewChat(address, "", "small"); err == nil {
			t.Errorf("%q is accepted", address)
		}
	}
	server := httptest.NewServer(nil)
	server.Close()
	chat, err := NewChat(strings.Replace(server.URL, "//", "//me:password@", 1)+"/v1?key=password", "", "small")
	if err != nil {
		t.Fatal(err)
	}
	chat.sleep = func(context.Context, time.Duration) error { return nil }
	if _, err = chat.Name(t.Context(), bags); err == nil || strings.Contains(err.Error()+chat.String(), "password") {
		t.Errorf("%v: %v", chat, err)
	}
}
