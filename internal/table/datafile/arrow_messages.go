package datafile

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	flatbuffers "github.com/google/flatbuffers/go"
)

const (
	arrowMagic  = "ARROW1"
	arrowSchema = 1 // as the type of a message's header
)

// arrowMessages frames a file's or a stream's messages for the Arrow library, which would allocate whatever lengths they claim.
type arrowMessages struct {
	*cursor
	ctx  context.Context
	file File
	// A file is read by its footer, since Polars and Arrow JS do not start it as a stream starts.
	byFooter bool
	schema   []byte  // as a message, until it has been read
	offsets  []int64 // of the messages still to be read
	// allocated counts what the library has taken for the current message.
	allocated int64
	// refusal is why a limit or an unsupported type stopped the library, which would blur the cause.
	refusal error
}

func newArrowMessages(ctx context.Context, file File) (*arrowMessages, error) {
	m := &arrowMessages{cursor: newCursor(ctx, file, 0, binary.LittleEndian), ctx: ctx, file: file}
	if m.byFooter = m.accept(arrowMagic); !m.byFooter {
		return m, m.err
	}
	tail := newCursor(ctx, file, max(file.Size-10, 0), binary.LittleEndian)
	length := tail.unsigned(4)
	if !tail.accept(arrowMagic) || length < 4 || length > file.Size-18 {
		return nil, errTruncated
	}
	c := newCursor(ctx, file, file.Size-10-length, nil)
	encoded := c.bytes(length)
	if c.err != nil {
		return nil, c.err
	}
	const version, schema, dictionaries, batches, blockBytes = 0, 1, 2, 3, 24
	footer := flatbuffers.Table{Bytes: encoded, Pos: flatbuffers.GetUOffsetT(encoded)}
	m.schema = schemaMessage(encoded, child(footer, schema).Pos, footer.GetInt16Slot(slot(version), 0))
	for _, list := range []int{dictionaries, batches} {
		at := flatbuffers.UOffsetT(footer.Offset(slot(list)))
		for i := 0; at != 0 && i < footer.VectorLen(at); i++ {
			m.offsets = append(m.offsets, footer.GetInt64(footer.Vector(at)+flatbuffers.UOffsetT(blockBytes*i)))
		}
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(m.offsets))); len(distinct) < len(m.offsets) {
		m.fail("the footer lists a batch twice")
	}
	return m, m.err
}

// schemaMessage puts before a footer a message whose header is the footer's schema.
func schemaMessage(footer []byte, schemaAt flatbuffers.UOffsetT, version int16) []byte {
	const tableAt, headerFieldAt, length = 16, 20, 32
	message, _ := binary.Append(nil, binary.LittleEndian, struct { // fixed sizes cannot fail
		Root       uint32
		Slots      [6]uint16 // their size and the table's; where version, header type and header stand; padding
		ToSlots    int32
		ToHeader   uint32
		Version    int16
		HeaderType [6]byte
	}{tableAt, [6]uint16{10, 12, 8, 10, 4}, tableAt - 4, length - headerFieldAt + uint32(schemaAt), version, [6]byte{arrowSchema}})
	return append(message, footer...)
}

func (*arrowMessages) Retain()  {}
func (*arrowMessages) Release() {}

func (m *arrowMessages) Message() (*ipc.Message, error) {
	m.allocated = 0
	meta, err := m.nextHeader()
	if err != nil {
		return nil, err
	}
	const headerType, header, bodyLength = 1, 2, 3
	message := flatbuffers.Table{Bytes: meta, Pos: flatbuffers.GetUOffsetT(meta)}
	if message.GetByteSlot(slot(headerType), 0) == arrowSchema {
		const fields, metadata = 1, 2
		check := schemaCheck{budget: len(meta)}
		table := child(message, header)
		check.vector(table, fields, check.field)
		check.vector(table, metadata, nil)
		if m.refusal = check.refusal; check.budget < 0 {
			m.fail("the schema claims more than it holds")
		}
	}
	body := m.bytes(message.GetInt64Slot(slot(bodyLength), 0))
	if err := cmp.Or(m.refusal, m.err); err != nil {
		return nil, err
	}
	return ipc.NewMessage(memory.NewBufferBytes(meta), memory.NewBufferBytes(body)), nil
}

// nextHeader leaves the cursor at the message's body.
func (m *arrowMessages) nextHeader() ([]byte, error) {
	switch schema := m.schema; {
	case schema != nil:
		m.schema = nil
		return schema, nil
	case m.byFooter && len(m.offsets) == 0, !m.byFooter && m.left() == 0:
		return nil, io.EOF
	case m.byFooter:
		if at := m.offsets[0]; at != m.offset {
			m.cursor = newCursor(m.ctx, m.file, max(at, 0), binary.LittleEndian)
		}
		m.offsets = m.offsets[1:]
	}
	m.accept("\xff\xff\xff\xff")
	length := m.int32()
	if length == 0 && m.err == nil {
		if !m.byFooter {
			return nil, io.EOF
		}
		m.fail("the footer lists a batch that is not there")
	}
	meta := m.bytes(length)
	return meta, m.err
}

func slot(index int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*index) }

func child(t flatbuffers.Table, index int) (c flatbuffers.Table) {
	t.Union(&c, flatbuffers.UOffsetT(t.Offset(slot(index))))
	return c
}

// A schemaCheck charges each list entry of a schema against the schema's bytes,
// which bounds both false lengths and cycles.
type schemaCheck struct {
	budget, depth int
	refusal       error
}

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
	const decimal, union, lastKnownType, typeIDs, bitWidth = 7, 14, 26, 1, 2
	if s.depth++; s.depth > MaxDepth {
		s.budget, s.refusal = -1, errTooDeep
	}
	switch kind := t.GetByteSlot(slot(typeType), 0); {
	case kind == union:
		s.vector(child(t, typeTable), typeIDs, nil)
	case kind == decimal:
		if details := child(t, typeTable); details.GetInt32Slot(slot(bitWidth), 128) < 128 {
			s.refusal = errors.New("decimals of 32 or 64 bits are not supported in an Arrow file; write them with 128 bits, or as Parquet")
		}
	case kind > lastKnownType:
		s.refusal = errors.New("a column has a type of Arrow that is not supported; write the table as Parquet")
	}
	s.vector(t, children, s.field)
	s.vector(t, metadata, nil)
	s.depth--
}
