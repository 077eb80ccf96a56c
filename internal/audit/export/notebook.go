package export

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
)

// withoutSavedCells gives a Jupyter notebook without the outputs of its cells, or nil if it has none.
func withoutSavedCells(file string) ([]byte, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	// Raw fields carry over whatever else the notebook's version has.
	var notebook, metadata map[string]json.RawMessage
	var cells []map[string]json.RawMessage
	if err := json.Unmarshal(text, &notebook); err != nil {
		return nil, err
	}
	if json.Unmarshal(notebook["cells"], &cells) != nil {
		return nil, errors.New("it has no list of cells")
	}
	json.Unmarshal(notebook["metadata"], &metadata)
	_, saved := metadata["widgets"] // the state of interactive outputs
	delete(metadata, "widgets")
	for _, cell := range cells {
		var outputs []json.RawMessage
		if cell["outputs"] != nil && (json.Unmarshal(cell["outputs"], &outputs) != nil || len(outputs) > 0) {
			saved, cell["outputs"], cell["execution_count"] = true, json.RawMessage("[]"), json.RawMessage("null")
		}
	}
	if !saved {
		return nil, nil
	}
	notebook["cells"] = encodeJSON(cells)
	if metadata != nil {
		notebook["metadata"] = encodeJSON(metadata)
	}
	return encodeJSON(notebook), nil
}

func encodeJSON[T any](value T) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	encoder.Encode(value)
	return text.Bytes()
}
