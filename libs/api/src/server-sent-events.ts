/** The body as text, a piece at a time. Leaving the loop closes the connection. */
export async function* textPieces(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      yield decoder.decode(piece.value, { stream: true });
    }
  } finally {
    // A stream that has failed refuses to be cancelled, and its own error is the one to report.
    await reader.cancel().catch(() => undefined);
  }
}

/** The JSON of each event. Killcord puts an event's data on one line. */
export async function* eventData(pieces: AsyncIterable<string>): AsyncGenerator<unknown> {
  let unfinished = '';
  for await (const piece of pieces) {
    const lines = piece.split('\n');
    lines[0] = unfinished + (lines[0] ?? '');
    unfinished = lines.pop() ?? '';
    for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length));
  }
}
