import { ask, type Confirmation } from './confirmation';

interface ActionButtonProps {
  readonly label: string;
  /** Tells it from the same button in other rows, for a screen reader. */
  readonly about?: string;
  readonly asks: Confirmation;
  readonly disabled?: boolean;
}

export function ActionButton({ label, about, asks, disabled = false }: ActionButtonProps) {
  return (
    <button
      aria-haspopup="dialog"
      aria-label={about && `${label}: ${about}`}
      aria-disabled={disabled}
      onClick={() => disabled || ask(asks)}
    >
      {label}
    </button>
  );
}
