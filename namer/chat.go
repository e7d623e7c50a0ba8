package namer

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tidwall/gjson"

	"github.com/hdptopics/hdptopics/internal/sys/retry"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

const (
	mostTries    = 5 // of one request, while the server is busy or failing
	mostReplies  = 2 // to one subject, while they hold no name
	firstWait    = 500 * time.Millisecond
	longestWait  = 2 * time.Minute // that a server may ask for
	replyTimeout = 5 * time.Minute // a model on a laptop may have to load first
	longestReply = 1 << 20         // bytes
)

// A server that refuses a request is asked again in the next plainer way.
const (
	withAllSettings = iota
	withSchemaAlone
	withPromptAlone
)

// Chat is a [Namer] that speaks the OpenAI chat protocol, as Ollama, llama.cpp,
// LM Studio and many hosted services do. It is safe for concurrent use.
type Chat struct {
	model, key string
	url        *url.URL
	client     http.Client
	manner     atomic.Int32 // the fullest that the server has accepted
	sleep      func(context.Context, time.Duration) error
}

// NewChat returns a namer that asks a model at a base URL, such as
// "http://localhost:11434/v1". The key may be empty. Nothing is sent yet.
func NewChat(baseURL, key, model string) (*Chat, error) {
	u, err := url.Parse(strings.TrimSpace(baseURL))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" {
		return nil, errors.New("the server's address must be a URL such as http://localhost:11434/v1")
	}
	if strings.TrimSpace(model) == "" {
		return nil, errors.New("the name of the language model is empty")
	}
	u.Path, u.RawPath = strings.TrimSuffix(strings.TrimRight(u.Path, "/"), "/chat/completions")+"/chat/completions", ""
	c := &Chat{model: model, key: strings.TrimSpace(key), url: u, sleep: sleep}
	// The documents go to the address that the user gave, and to no other.
	c.client = http.Client{Timeout: replyTimeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return c, nil
}

// String names the model and its address, without any key or password.
func (c *Chat) String() string {
	return c.hideKey(fmt.Sprintf("%s at %s://%s%s", c.model, c.url.Scheme, c.url.Host, c.url.Path))
}

// Name asks the model. It waits and tries again while the server is busy or failing.
func (c *Chat) Name(ctx context.Context, s Subject) (a Answer, err error) {
	question := prompt(s)
	for range mostReplies {
		var reply string
		if reply, err = c.ask(ctx, question); err != nil {
			return Answer{}, err
		}
		if a, err = parse(reply); err == nil {
			return Answer{c.hideKey(a.Name), c.hideKey(a.Summary)}, nil
		}
		err = fmt.Errorf("%w: %q", err, c.quote(reply))
		question += "\nReply with nothing but this, filled in: {\"summary\": \"\", \"name\": \"\"}"
	}
	return Answer{}, err
}

// ask returns the text of the model's reply.
func (c *Chat) ask(ctx context.Context, question string) (string, error) {
	manner := c.manner.Load()
	for try := 1; ; try++ {
		response, body, err := c.post(ctx, question, manner)
		wait := firstWait << (try - 1)
		var timeout net.Error
		switch {
		case ctx.Err() != nil:
			return "", ctx.Err()
		case err != nil:
			hung := errors.As(err, &timeout) && timeout.Timeout()
			if err = fmt.Errorf("no reply from the server: %s", c.quote(cmp.Or(errors.Unwrap(err), err).Error())); hung || try > 1 {
				return "", err
			}
		case response.StatusCode == http.StatusOK:
			c.manner.Store(manner)
			return content(body), nil
		default:
			status, message := response.StatusCode, gjson.GetBytes(body, "error.message").Str
			err = fmt.Errorf("the server answered %d %s", status, http.StatusText(status))
			if message = c.quote(cmp.Or(message, string(body))); message != "" {
				err = fmt.Errorf("%w: %s", err, message)
			}
			if (status == http.StatusBadRequest || status == http.StatusUnprocessableEntity) && manner < withPromptAlone {
				manner++
				continue
			}
			wait = retry.After(response.Header.Get("Retry-After"), wait)
			if status < 500 && status != http.StatusTooManyRequests && status != http.StatusRequestTimeout || try >= mostTries {
				return "", err
			} else if wait > longestWait {
				return "", fmt.Errorf("%w; it asks to wait %v", err, wait.Round(time.Second))
			}
		}
		if err := c.sleep(ctx, wait); err != nil {
			return "", err
		}
	}
}

// post sends no limit on tokens: servers disagree on its name, and reasoning would use it up.
func (c *Chat) post(ctx context.Context, question string, manner int32) (*http.Response, []byte, error) {
	fields := map[string]any{"model": c.model, "messages": []map[string]string{{"role": "user", "content": question}}}
	if manner < withPromptAlone {
		fields["response_format"] = schema(manner == withAllSettings)
	}
	if manner == withAllSettings {
		fields["temperature"] = 0
	}
	data, err := json.Marshal(fields)
	if err != nil {
		return nil, nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.url.String(), bytes.NewReader(data))
	if err != nil {
		return nil, nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	if c.key != "" {
		request.Header.Set("Authorization", "Bearer "+c.key)
	}
	response, err := c.client.Do(request)
	if err != nil {
		return nil, nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, longestReply))
	return response, body, err
}

// content returns the text of a completion, which some servers send in parts.
func content(body []byte) string {
	message := gjson.GetBytes(body, "choices.0.message.content")
	if !message.IsArray() {
		return message.String()
	}
	var text strings.Builder
	for _, part := range message.Array() {
		text.WriteString(part.Get("text").Str)
	}
	return text.String()
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// quote makes a server's words fit for an error.
func (c *Chat) quote(text string) string { return prose.Line(c.hideKey(text), 200) }

// hideKey leaves a key of a few letters alone: such as "none" or "ollama" is no secret, and may be a word.
func (c *Chat) hideKey(text string) string {
	if len(c.key) < 8 {
		return text
	}
	return strings.ReplaceAll(text, c.key, "[key]")
}
