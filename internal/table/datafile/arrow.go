package datafile

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// arrowSource is Arrow IPC, as a file (Feather) or a stream.
type arrowSource struct {
	reader   *ipc.Reader
	messages *arrowMessages
	columns  []field
}

func openArrow(ctx context.Context, file File, _ Settings, _ []string) (source, error) {
	messages, err := newArrowMessages(ctx, file)
	if err != nil {
		return nil, err
	}
	reader, err := ipc.NewReaderFromMessageReader(messages, ipc.WithAllocator(waryAllocator{memory.NewGoAllocator(), messages}), ipc.WithEnsureNativeEndian(true))
	if err != nil {
		return nil, messages.explain(err)
	}
	a := &arrowSource{reader: reader, messages: messages}
	for _, f := range reader.Schema().Fields() {
		column, values := field{name: f.Name}, f.Type
		if dictionary, ok := values.(*arrow.DictionaryType); ok {
			values = dictionary.ValueType
		}
		switch id := values.ID(); {
		case arrow.IsNested(id):
			column.unreadable = errNested
		default:
			column.isText = id == arrow.INT64 || id == arrow.UINT64 || !arrow.IsInteger(id) && !arrow.IsFloating(id) && id != arrow.BOOL
		}
		a.columns = append(a.columns, column)
	}
	return a, nil
}

func (a *arrowSource) fields() []field { return a.columns }
func (a *arrowSource) format() string  { return "Arrow IPC" }

func (a *arrowSource) scan(ctx context.Context, b *builder) error {
	for !b.full() && a.reader.Next() {
		batch := a.reader.Record()
		rows := b.room(batch.NumRows())
		if err := b.admit(int64(b.frame.Rows) + rows); err != nil {
			return err
		}
		b.frame.Rows += int(rows)
		for _, s := range b.sinks {
			values := batch.Column(s.field)
			extension, _ := batch.Schema().Field(s.field).Metadata.GetValue(ipc.ExtensionTypeKeyName)
			for i := range int(rows) {
				if i%(1<<16) == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
				if err := readArrowCell(s, values, i, extension == "arrow.uuid"); err != nil {
					return err
				}
			}
		}
	}
	if err := a.reader.Err(); err != nil {
		return a.messages.explain(err)
	}
	return nil
}

func readArrowCell(s *sink, values arrow.Array, i int, isUUID bool) error {
	if values.IsNull(i) || values.DataType().ID() == arrow.NULL {
		s.missing()
		return nil
	}
	switch v := values.(type) {
	case *array.Dictionary:
		return readArrowCell(s, v.Dictionary(), v.GetValueIndex(i), isUUID)
	case *array.Float64:
		return s.number(v.Value(i))
	case *array.Float32:
		return s.number(float64(v.Value(i)))
	case *array.Float16:
		return s.number(halfPrecision(v.Value(i).Uint16()))
	case *array.Boolean:
		return s.number(truth(v.Value(i)))
	case *array.Decimal128:
		return s.number(scaled(v.Value(i).BigInt(), v.DataType().(arrow.DecimalType).GetScale()))
	case *array.Decimal256:
		return s.number(scaled(v.Value(i).BigInt(), v.DataType().(arrow.DecimalType).GetScale()))
	case *array.Int64:
		s.integer(v.Value(i))
	case *array.Int32:
		s.integer(int64(v.Value(i)))
	case *array.Uint64:
		return s.text(strconv.AppendUint(nil, v.Value(i), 10))
	case *array.FixedSizeBinary:
		return s.text(spellBytes(v.Value(i), isUUID))
	case interface{ Value(int) []byte }:
		return s.encodedText(v.Value(i), nil)
	default: // text, short integers and dates
		return s.encodedText([]byte(v.ValueStr(i)), nil)
	}
	return nil
}

// A waryAllocator refuses buffers that a file of its size could not expand to.
// The Arrow reader turns the panic into an error.
type waryAllocator struct {
	memory.Allocator
	messages *arrowMessages
}

func (w waryAllocator) check(size int) int {
	m := w.messages
	if m.allocated += int64(size); size < 0 || size > MaxBlockBytes || m.allocated > blockLimit.of(m.file.onDisk()) {
		m.refusal = errLargeBlock
		panic(m.refusal)
	}
	return size
}

func (w waryAllocator) Allocate(size int) []byte { return w.Allocator.Allocate(w.check(size)) }

func (w waryAllocator) Reallocate(size int, b []byte) []byte {
	return w.Allocator.Reallocate(w.check(size), b)
}

// explain gives the cause of an error from the library.
func (m *arrowMessages) explain(err error) error {
	return cmp.Or(m.refusal, fmt.Errorf("the Arrow file is damaged: %w", err))
}
