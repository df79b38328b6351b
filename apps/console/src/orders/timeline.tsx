import type { HistoryStep } from '@killcord/api';
import { useState } from 'react';
import { href } from '../navigation/address';
import { Rule } from '../ui/rule';
import { Time } from '../ui/time';
import { counted } from '../ui/wording';

/** An order that traded a contract at a time has thousands of steps, and how it ended matters most. */
const LATEST_SHOWN = 200;

export function Timeline({ steps }: { steps: readonly HistoryStep[] }) {
  const [shown, setShown] = useState(LATEST_SHOWN);
  return (
    <>
      {steps.length > shown && (
        <button onClick={() => setShown(2 * shown)}>
          Show more of the {counted(steps.length - shown, 'earlier step')}
        </button>
      )}
      <ol className="timeline">
        {steps.slice(-shown).map(({ eventId, time, type, rule, text, triggerId }) => (
          <li key={eventId} data-type={type}>
            <div className="row">
              <Time at={time} /> <Rule id={rule} />
              {triggerId && <a href={href('triggers', triggerId)}>See the trigger</a>}
            </div>
            <p>{text}</p>
          </li>
        ))}
      </ol>
    </>
  );
}
