import { Cell, useCell } from '../ui/cell';
import { sentence } from '../ui/wording';

const SHOWN_MS = 6000;
const MOST_SHOWN = 3;

interface Notice {
  readonly id: number;
  readonly text: string;
  readonly tone: 'good' | 'bad';
}

const notices = new Cell<readonly Notice[]>([]);
let lastId = 0;

function dismiss(id: number): void {
  notices.set(notices.get().filter((notice) => notice.id !== id));
}

/** Bad news stays until it is dismissed. */
export function notify(text: string, tone: Notice['tone'] = 'good'): void {
  const id = ++lastId;
  notices.set([...notices.get(), { id, text, tone }].slice(-MOST_SHOWN));
  if (tone === 'good') setTimeout(() => dismiss(id), SHOWN_MS);
}

export function Notices() {
  return (
    <div className="notices" role="log" aria-label="Notices">
      {useCell(notices).map(({ id, text, tone }) => (
        <p key={id} className={`note row ${tone}`}>
          <span>{sentence(text)}</span>
          {tone === 'bad' && <button onClick={() => dismiss(id)}>Dismiss</button>}
        </p>
      ))}
    </div>
  );
}
