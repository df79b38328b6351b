import { changeParams, useAddress } from '../navigation/address';
import { grouped } from './wording';

export const PAGE_SIZE = 50;

export interface Page {
  readonly offset: number;
  readonly turnTo: (offset: number) => void;
}

/** The page that a parameter of the address names. */
export function usePage(param = 'page'): Page {
  const text = useAddress().params[param] ?? '';
  return {
    offset: /^[1-9]\d{0,8}$/.test(text) ? (Number(text) - 1) * PAGE_SIZE : 0,
    turnTo: (offset) => changeParams({ [param]: offset > 0 ? String(offset / PAGE_SIZE + 1) : undefined }),
  };
}

interface PagerProps {
  readonly page: Page;
  /** The rows known from the offset on. Asking for one more than a page shows whether there is a next. */
  readonly ahead: number;
  readonly total?: number;
}

export function Pager({ page: { offset, turnTo }, ahead, total }: PagerProps) {
  if (offset === 0 && ahead <= PAGE_SIZE) return null;
  const range = ahead > 0 ? `${grouped(offset + 1)}–${grouped(offset + Math.min(ahead, PAGE_SIZE))}` : 'None';
  // Not `disabled`, which would take the focus away from someone who has just paged to the end.
  const button = (label: string, to: number, possible: boolean) => (
    <button aria-disabled={!possible} onClick={() => possible && turnTo(to)}>
      {label}
    </button>
  );
  return (
    <nav className="pager" aria-label="Pages">
      <span className="muted">{total === undefined ? range : `${range} of ${grouped(total)}`}</span>
      <span className="row push">
        {button('First', 0, offset > 0)}
        {button('Previous', offset - PAGE_SIZE, offset > 0)}
        {button('Next', offset + PAGE_SIZE, ahead > PAGE_SIZE)}
      </span>
    </nav>
  );
}
