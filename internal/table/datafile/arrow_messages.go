package datafile

import (
	"context"
	"encoding/binary"
	"io"

	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	flatbuffers "github.com/google/flatbuffers/go"
)

const arrowMagic = "ARROW1"

// arrowMessages frames a stream's messages for the Arrow library, which would
// allocate whatever lengths they claim. A file is a stream between a magic word and a footer.
type arrowMessages struct{ *cursor }

func newArrowMessages(ctx context.Context, file File) (arrowMessages, error) {
	c := newCursor(ctx, file, 0, binary.LittleEndian)
	if c.accept(arrowMagic) {
		tail := newCursor(ctx, file, max(file.Size-10, 0), binary.LittleEndian)
		if c.size -= 10 + tail.unsigned(4); !tail.accept(arrowMagic) {
			return arrowMessages{}, errTruncated
		}
		c.skip(2)
		for c.accept("\x00\x00\x00\x00\x00\x00\x00\x00") { // alignment
		}
	}
	return arrowMessages{c}, c.err
}

func (arrowMessages) Retain()  {}
func (arrowMessages) Release() {}

func (m arrowMessages) Message() (*ipc.Message, error) {
	if m.left() == 0 {
		return nil, io.EOF
	}
	m.accept("\xff\xff\xff\xff")
	length := m.int32()
	if length == 0 && m.err == nil {
		return nil, io.EOF
	}
	meta := m.bytes(length)
	if m.err != nil {
		return nil, m.err
	}
	const headerType, header, bodyLength, schema = 1, 2, 3, 1
	message := flatbuffers.Table{Bytes: meta, Pos: flatbuffers.GetUOffsetT(meta)}
	if message.GetByteSlot(slot(headerType), 0) == schema {
		const fields, metadata = 1, 2
		check := schemaCheck{budget: len(meta)}
		table := child(message, header)
		check.vector(table, fields, check.field)
		if check.vector(table, metadata, nil); check.budget < 0 {
			m.fail("the schema claims more than it holds")
		}
	}
	body := m.bytes(message.GetInt64Slot(slot(bodyLength), 0))
	if m.err != nil {
		return nil, m.err
	}
	return ipc.NewMessage(memory.NewBufferBytes(meta), memory.NewBufferBytes(body)), nil
}

func slot(index int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*index) }

func child(t flatbuffers.Table, index int) (c flatbuffers.Table) {
	t.Union(&c, flatbuffers.UOffsetT(t.Offset(slot(index))))
	return c
}

// A schemaCheck charges each list entry of a schema against the schema's bytes,
// which bounds both false lengths and cycles.
type schemaCheck struct{ budget, depth int }

func (s *schemaCheck) vector(t flatbuffers.Table, index int, visit func(flatbuffers.Table)) {
	at := flatbuffers.UOffsetT(t.Offset(slot(index)))
	if at == 0 {
		return
	}
	length := t.VectorLen(at)
	s.budget -= 4 * length
	for i := 0; i < length && s.budget >= 0 && visit != nil; i++ {
		visit(flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(t.Vector(at) + flatbuffers.UOffsetT(4*i))})
	}
}

func (s *schemaCheck) field(t flatbuffers.Table) {
	const typeType, typeTable, children, metadata = 2, 3, 5, 6
	const union, typeIDs, deepest = 14, 1, 64
	if s.depth++; s.depth > deepest {
		s.budget = -1
	}
	if t.GetByteSlot(slot(typeType), 0) == union {
		s.vector(child(t, typeTable), typeIDs, nil)
	}
	s.vector(t, children, s.field)
	s.vector(t, metadata, nil)
	s.depth--
}
