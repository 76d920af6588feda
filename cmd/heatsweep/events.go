package main

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"sync"
)

// progressMode is the value of --progress.
type progressMode string

const (
	progressAuto progressMode = "auto"
	progressJSON progressMode = "json"
)

func (m *progressMode) String() string { return string(*m) }
func (m *progressMode) Type() string   { return "MODE" }

func (m *progressMode) Set(text string) error {
	if mode := progressMode(text); mode != progressAuto && mode != progressJSON {
		return errors.New("want auto or json")
	}
	*m = progressMode(text)
	return nil
}

// eventStream stands for standard error under --progress json: one object a line, for a program to read.
type eventStream struct {
	mutex   sync.Mutex
	encoder *json.Encoder
}

func newEventStream(out io.Writer) *eventStream {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return &eventStream{encoder: encoder}
}

func (s *eventStream) send(event any) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.encoder.Encode(event)
}

type messageEvent struct {
	Event   string `json:"event"` // note, warning or error
	Message string `json:"message"`
}

type progressEvent struct {
	Event string  `json:"event"`
	Done  int64   `json:"done"`
	Total int64   `json:"total"`
	Share float64 `json:"share"` // of the expected time
}

// Write sends one whole message, as a warning or a note.
func (s *eventStream) Write(text []byte) (int, error) {
	event := messageEvent{"note", strings.TrimSpace(string(text))}
	if warning, isWarning := strings.CutPrefix(event.Message, warningPrefix); isWarning {
		event = messageEvent{"warning", warning}
	}
	if event.Message == "" {
		return len(text), nil
	}
	return len(text), s.send(event)
}
